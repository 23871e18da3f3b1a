test_sources += files(
  'lp_test.c',
)
