test_sources += files(
  'equivalence_test.c',
  'hulls_test.c',
  'reductions_test.c',
  'structured_model.c',
)
