sources += files(
  'engine.c',
  'sqp/line_search.c',
  'sqp/sqp.c',
  'sqp/steering.c',
  'sqp/subproblem.c',
)
