test_sources += files(
  'allocations.c',
  'scratch.c',
)
