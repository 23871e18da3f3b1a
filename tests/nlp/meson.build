subdir('certificates')
subdir('engines')
subdir('linalg')
subdir('lp')
subdir('qp')

test_sources += files(
  'hessian_test.c',
)
