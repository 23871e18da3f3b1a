subdir('certificates')
subdir('engines')
subdir('linalg')
subdir('lp')
subdir('qp')

test_sources += files(
  'random_nlp.c',
  'solver_test.c',
  'hessian_test.c',
)
