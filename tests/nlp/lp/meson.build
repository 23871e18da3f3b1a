test_sources += files(
  'lp_test.c',
  'steering_lp_test.c',
)
