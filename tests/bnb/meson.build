subdir('presolve')

test_sources += files(
)
