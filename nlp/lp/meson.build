sources += files(
  'glpk_guard.c',
  'lp.c',
  'lp_cuts.c',
  'steering_lp.c',
)

# Solvers on different threads share no lock, so each thread needs its own GLPK environment.
if meson.can_run_host_binaries()
  glpk_threads = cc.run('#include <glpk.h>\nint main(void) { return glp_config("TLS") == 0; }',
                        dependencies: cc.find_library('glpk'), name: 'GLPK is thread-local')
  if not glpk_threads.compiled() or glpk_threads.returncode() != 0
    error('Pollard needs GLPK 5.0, configured with --enable-reentrant')
  endif
endif
