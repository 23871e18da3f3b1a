test_sources += files(
  'qp_test.c',
  'random_qp.c',
)
