test_sources += files(
  'binary_squares_test.c',
  'equivalence_test.c',
  'hulls_test.c',
  'reductions_test.c',
  'structured_model.c',
)
