sources += files(
  'basis.c',
  'basis_factor.c',
  'kkt.c',
  'lapack.c',
  'symmetric_factor.c',
  'triangle.c',
)

# LAPACK is not linked: lapack.c loads it when it is wanted.
dependencies += [cc.find_library('amd'), cc.find_library('ldl'), dependency('dl')]
