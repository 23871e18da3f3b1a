sources += files(
  'sol_writer.c',
)
