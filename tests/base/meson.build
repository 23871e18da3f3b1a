test_sources += files(
  'arena_test.c',
  'file_writer_test.c',
  'options_test.c',
)
