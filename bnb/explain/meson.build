sources += files(
  'deletion.c',
  'explain.c',
  'oracle.c',
  'subset.c',
)
