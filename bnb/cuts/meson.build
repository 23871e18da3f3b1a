sources += files(
  'aggregation.c',
  'cuts.c',
  'implications.c',
  'implied_bounds.c',
  'perspective.c',
  'pool.c',
  'relaxation.c',
  'rounding.c',
  'vertex_cuts.c',
)
