test_sources += files(
  'checker_test.c',
)
