sources += files(
  'descent.c',
  'heuristics.c',
  'methods.c',
  'neighbourhood.c',
  'pump.c',
  'rounding.c',
  'rules.c',
  'scatter.c',
  'workspace.c',
)
