test_sources += files(
  'basis_test.c',
  'triangle_test.c',
  'kkt_test.c',
)
