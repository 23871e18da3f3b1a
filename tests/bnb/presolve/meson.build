test_sources += files(
  'equivalence_test.c',
  'structured_model.c',
)
