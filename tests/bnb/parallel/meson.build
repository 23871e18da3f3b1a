thread_test_sources = files('host_threads_test.c', 'team_test.c')
test_sources += thread_test_sources + files('hub_test.c')

# These alone, so that a build with ThreadSanitizer is quick.
executable('thread_tests', thread_test_sources, '../random_minlp.c', dependencies: [core_dependency, criterion],
           c_args: '-Wno-missing-prototypes', build_by_default: false)
