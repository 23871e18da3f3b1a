test_sources += files(
  'sqp/line_search_test.c',
  'sqp/sqp_test.c',
  'interior_test.c',
)
