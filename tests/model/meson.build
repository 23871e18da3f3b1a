test_sources += files(
  'sol_writer_test.c',
)
