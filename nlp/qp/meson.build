sources += files(
  'dual.c',
  'hessian_product.c',
  'primal.c',
  'qp.c',
  'reduced_hessian.c',
  'start.c',
  'trial.c',
  'working_set.c',
)
