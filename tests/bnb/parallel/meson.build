thread_test_sources = files('host_threads_test.c', 'team_test.c')
test_sources += thread_test_sources + files('hub_test.c')

# For scripts/check-threads.
executable('thread_tests', thread_test_sources, plain_support_sources, '../random_minlp.c',
           '../../support/plain/runner.c', include_directories: '../../support/plain', c_args: source_root_flag,
           dependencies: core_dependency, build_by_default: false)
