mpi = dependency('mpi', language: 'c', required: get_option('mpi').disable_auto_if(meson.is_subproject()))
if mpi.found()
  executable('pollard-mpi', 'main.c', 'meeting.c', 'supervisor.c', 'wire.c', 'worker_rank.c',
             objects: command.extract_objects(command_sources),
             dependencies: [command_dependencies, core_dependency, mpi.as_system()], install: true)
endif
