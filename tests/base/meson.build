test_sources += files(
  'options_test.c',
)
