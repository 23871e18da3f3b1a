test_sources += files(
  'allocation_failure_test.c',
)
