test_sources += files(
  'interior_test.c',
)
