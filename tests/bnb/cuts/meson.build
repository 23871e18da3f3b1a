test_sources += files(
  'cuts_test.c',
)
