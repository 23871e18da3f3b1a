node_sources = files('node_file.c', 'node_walk.c')
command_sources = node_sources + files(
  'ampl.c',
  'answer_json.c',
  'answer_sol.c',
  'answer_text.c',
  'arguments.c',
  'class_table.c',
  'command.c',
  'explain.c',
  'help.c',
  'json.c',
  'program.c',
  'replay.c',
  'settings.c',
  'solve.c',
  'spelling.c',
)
command_main = files('pollard.c')
command_dependencies = [dependency('libcjson')]

# Loading these as shared libraries takes as long as solving a small model. Their static forms come first on the
# linker's line, and it then drops the shared ones as not needed.
if get_option('quick_start')
  static_libraries = []
  foreach name : ['glpk', 'amd', 'ldl', 'suitesparseconfig', 'z', 'colamd', 'gmp', 'ltdl']
    static_libraries += cc.find_library(name, static: true, required: false)
  endforeach
  if cc.links('#include <glpk.h>\nint main(void) { return glp_simplex(glp_create_prob(), 0); }',
              dependencies: [static_libraries, math], name: 'static GLPK')
    command_dependencies += static_libraries
  endif
endif
