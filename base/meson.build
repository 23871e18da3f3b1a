sources += files(
  'arena.c',
  'error.c',
  'file_writer.c',
  'limits.c',
  'log.c',
  'names.c',
  'number.c',
  'option_table.c',
  'options.c',
  'sparse.c',
)
