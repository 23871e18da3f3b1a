subdir('certificates')
subdir('engines')
subdir('linalg')
subdir('lp')
subdir('qp')

test_sources += files(
  'hessian_test.c',
  'ladder_test.c',
  'random_nlp.c',
  'solver_test.c',
)
