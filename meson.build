project('pollard', 'c', version: '0.1.0', meson_version: '>= 1.0',
        default_options: ['c_std=c17', 'warning_level=2', 'buildtype=release', 'b_ndebug=if-release'])

cc = meson.get_compiler('c')
add_project_arguments('-D_POSIX_C_SOURCE=200809L', '-DPOLLARD_VERSION="@0@"'.format(meson.project_version()),
                      cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla',
                                                 '-Wformat=2', '-fno-math-errno', '-ffp-contract=off'),
                      language: 'c')

public_includes = include_directories('include')
includes = [public_includes, include_directories('.')]
dependencies = [cc.find_library('m'), cc.find_library('glpk'), dependency('threads')]

# Each folder adds its files to `sources`, and what it needs to `dependencies`.
sources = []
subdir('base')
subdir('model')
subdir('nlp')
subdir('heuristics')
subdir('bnb')

core = static_library('pollard_core', sources, include_directories: includes, dependencies: dependencies,
                      gnu_symbol_visibility: 'hidden', pic: true)
core_dependency = declare_dependency(link_with: core, include_directories: includes, dependencies: dependencies)

subdir('cli')
cjson = dependency('libcjson')
command = executable('pollard', command_sources, dependencies: [core_dependency, cjson], build_by_default: false)

criterion = dependency('criterion', required: get_option('tests').disable_auto_if(meson.is_subproject()))
if criterion.found()
  subdir('tests')
endif
