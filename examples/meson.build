# One example links the static library and the others the shared one, so that the tests use both.
executable('branch_and_bound', 'branch_and_bound.c', dependencies: [pollard_static_dep, math])
executable('callbacks', 'callbacks.c', dependencies: pollard_dep)

subdir('bonmin')
