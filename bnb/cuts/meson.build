sources += files(
  'aggregation.c',
  'cuts.c',
  'implied_bounds.c',
  'perspective.c',
  'pool.c',
  'relaxation.c',
  'rounding.c',
  'vertex_cuts.c',
)
