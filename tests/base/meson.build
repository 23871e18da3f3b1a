test_sources += files(
  'arena_test.c',
  'options_test.c',
)
