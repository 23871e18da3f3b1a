sources += files(
  'choices.c',
  'columns.c',
  'duals.c',
  'kinks.c',
  'lifting.c',
  'parallel_rows.c',
  'presolve.c',
  'probing.c',
  'rows.c',
  'sheet.c',
  'sheet_finish.c',
  'stage.c',
)
