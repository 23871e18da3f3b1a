executable('open_nodes', 'open_nodes.c', dependencies: core_dependency, build_by_default: false)
