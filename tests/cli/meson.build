test_sources += node_sources + files(
  'node_file_test.c',
)
