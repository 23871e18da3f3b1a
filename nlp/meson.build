subdir('certificates')
subdir('engines')
subdir('linalg')
subdir('lp')
subdir('qp')

sources += files(
  'hessian.c',
)
