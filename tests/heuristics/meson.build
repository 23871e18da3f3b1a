test_sources += files(
  'budget_test.c',
  'methods_test.c',
  'search_test.c',
  'test_host.c',
  'test_models.c',
)
