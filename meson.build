project('pollard', 'c', version: '0.1.0', meson_version: '>= 1.0',
        default_options: ['c_std=c17', 'warning_level=2', 'buildtype=release', 'b_ndebug=if-release'])

cc = meson.get_compiler('c')
add_project_arguments('-D_POSIX_C_SOURCE=200809L', '-DPOLLARD_VERSION="@0@"'.format(meson.project_version()),
                      cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla',
                                                 '-Wformat=2', '-fno-math-errno', '-ffp-contract=off'),
                      language: 'c')

public_includes = include_directories('include')
includes = [public_includes, include_directories('.')]
math = cc.find_library('m')
dependencies = [math, cc.find_library('glpk'), dependency('threads')]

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
command = executable('pollard', command_main, command_sources, dependencies: [command_dependencies, core_dependency],
                     install: true)
install_man('docs/pollard.1')
subdir('cluster')

if not get_option('library')
  subdir_done()
endif

shared = shared_library('pollard', link_whole: core, dependencies: dependencies, version: meson.project_version(),
                        install: true)
pollard_dep = declare_dependency(link_with: shared, include_directories: public_includes)
meson.override_dependency('pollard', pollard_dep)

archive = custom_target(input: core.extract_all_objects(recursive: false), output: 'libpollard.a',
                        command: [find_program('scripts/make-archive'), find_program('ar'), find_program('nm'),
                                  find_program('objcopy'), '@OUTPUT@', '@INPUT@'],
                        install: true, install_dir: get_option('libdir'), install_tag: 'devel')
pollard_static_dep = declare_dependency(link_with: archive, include_directories: public_includes,
                                        dependencies: dependencies)

install_subdir('include/pollard', install_dir: get_option('includedir'))
import('pkgconfig').generate(shared, description: 'A solver for mixed-integer nonlinear programs',
                             libraries_private: dependencies)

if not meson.is_subproject()
  subdir('examples')
  subdir('bench')
endif

criterion = dependency('criterion', required: get_option('tests').disable_auto_if(meson.is_subproject()))
if criterion.found()
  subdir('tests')
endif
