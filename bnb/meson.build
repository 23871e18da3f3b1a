subdir('cuts')
subdir('explain')
subdir('parallel')
subdir('presolve')

sources += files(
  'branching.c',
  'conflicts.c',
  'domain.c',
  'heuristic_calls.c',
  'history.c',
  'incumbent.c',
  'learning.c',
  'path.c',
  'progress.c',
  'queue.c',
  'reduced_costs.c',
  'refute.c',
  'run_continuous.c',
  'run_tree.c',
  'search.c',
  'sos.c',
  'starts.c',
  'tree.c',
  'visit.c',
  'witness.c',
  'worker.c',
)
