test_sources += files(
  'allocations.c',
)
