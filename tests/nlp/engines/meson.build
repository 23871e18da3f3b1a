test_sources += files(
  'sqp/sqp_test.c',
  'interior_test.c',
)
