executable('open_nodes', 'open_nodes.c', dependencies: core_dependency, build_by_default: false)
# The harness builds its drivers itself. This target puts the one in C under the warnings and the linter.
executable('measure', 'drivers/measure.c', build_by_default: false)
