wanted = get_option('bonmin')
bonmin = dependency('bonmin', required: wanted, include_type: 'system')
if not bonmin.found() or not add_languages('cpp', required: wanted, native: false)
  subdir_done()
endif

cpp = meson.get_compiler('cpp')
ampl_solver_library = cpp.find_library('amplsolver', has_headers: 'ampl-netlib-solvers/asl_pfgh.h', required: wanted)
if not ampl_solver_library.found()
  subdir_done()
endif

# Bonmin's pkg-config file also names the private libraries of Ipopt, which its development package does not install.
coin_libraries = []
foreach name : ['bonmin', 'Cbc', 'Cgl', 'OsiClp', 'Clp', 'Osi', 'CoinUtils', 'ipopt']
  coin_libraries += cpp.find_library(name)
endforeach

executable('bonmin_host', 'main.cpp', 'nl_minlp.cpp', 'pollard_solver.cpp', 'tnlp_model.cpp',
           dependencies: [pollard_dep, bonmin.partial_dependency(compile_args: true), coin_libraries, ampl_solver_library],
           override_options: ['cpp_std=c++17'])
