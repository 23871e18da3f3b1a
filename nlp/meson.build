subdir('certificates')
subdir('engines')
subdir('linalg')
subdir('lp')
subdir('qp')

sources += files(
  'hessian.c',
  'implied_box.c',
  'ladder.c',
  'look_ahead.c',
  'problem.c',
  'solver.c',
  'solver_api.c',
  'solver_rows.c',
  'statistics.c',
  'warm_start.c',
)
