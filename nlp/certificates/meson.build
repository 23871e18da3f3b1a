sources += files(
  'checker.c',
  'inequality.c',
  'prover.c',
)
