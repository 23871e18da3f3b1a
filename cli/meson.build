node_file_source = files('node_file.c')
command_sources = node_file_source + files(
  'ampl.c',
  'answer_json.c',
  'answer_sol.c',
  'answer_text.c',
  'arguments.c',
  'class_table.c',
  'command.c',
  'help.c',
  'json.c',
  'main.c',
  'node_walk.c',
  'replay.c',
  'settings.c',
  'solve.c',
  'spelling.c',
)
