test_sources += files(
  'kkt_test.c',
)
