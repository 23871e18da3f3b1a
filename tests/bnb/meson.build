subdir('cuts')
subdir('presolve')
subdir('explain')

test_sources += files(
)
