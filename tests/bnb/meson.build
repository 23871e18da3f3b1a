subdir('cuts')
subdir('parallel')
subdir('presolve')
subdir('explain')

test_sources += files(
  'conflicts_test.c',
  'enumeration_test.c',
  'free_rounding_test.c',
  'path_test.c',
  'queue_test.c',
  'random_minlp.c',
  'refute_test.c',
  'search_test.c',
  'sos_test.c',
  'witness_test.c',
  'worker_test.c',
)
