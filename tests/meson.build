# Each folder adds its files to `test_sources`, and its oracles to `test_dependencies`.
test_sources = []
test_dependencies = [core_dependency, criterion]
source_root_flag = '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())
subdir('support')
subdir('base')
subdir('model')
subdir('nlp')
subdir('heuristics')
subdir('bnb')
subdir('cli')
subdir('embedding')
subdir('fuzz')

unit_tests = executable('unit_tests', test_sources, dependencies: test_dependencies,
                        link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
                        c_args: [source_root_flag, '-Wno-missing-prototypes'])
test('unit', unit_tests, timeout: 600)
