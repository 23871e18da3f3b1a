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
  'main.c',
  'replay.c',
  'settings.c',
  'solve.c',
  'spelling.c',
)
