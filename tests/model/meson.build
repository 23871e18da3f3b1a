test_dependencies += cc.find_library('amplsolver')

test_sources += files(
  'asl_oracle.c',
  'builder_test.c',
  'curvature_test.c',
  'evaluator_test.c',
  'formula.c',
  'interval_test.c',
  'propagator_test.c',
  'reader_test.c',
  'sol_writer_test.c',
)
