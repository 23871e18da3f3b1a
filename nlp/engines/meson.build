sources += files(
  'barrier.c',
  'elastic.c',
  'elastic_sides.c',
  'engine.c',
  'interior.c',
  'interior_search.c',
  'sqp/line_search.c',
  'sqp/sqp.c',
  'sqp/steering.c',
  'sqp/subproblem.c',
)
