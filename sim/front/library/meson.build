# Static, since Debian's asmjit cannot be linked into a shared library. Meson puts the objects of
# the folders' libraries into an archive that is installed.
ringsim_lib = static_library(
  'ringsim',
  'call.cpp',
  'inside.cpp',
  'run.cpp',
  'simulation.cpp',
  cpp_args: version_argument,
  dependencies: [actions, io],
  install: true,
)
install_headers('ringsim.hpp')

# For a project that has this one as a subproject.
meson.override_dependency(
  'ringsim',
  declare_dependency(link_with: ringsim_lib, include_directories: include_directories('.')),
)

# The header needs none of the libraries, but a static archive leaves linking them to its user.
import('pkgconfig').generate(
  name: 'ringsim',
  description: 'Cycle-level simulator of a SIMD ring machine',
  libraries: ['-L${libdir}', '-lringsim', asmjit],
  requires: ['fmt', 'libhwy'],
)
