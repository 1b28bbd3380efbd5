# This folder executes a program on the nodes' data. It knows nothing of cycles. plain/ does that one
# instruction at a time, and is the place to start reading. fast/ gives the same bits for a whole
# run, with the help of compiler/. The files here find and word the faults that both report.

# Highway includes this file once for each target, which a unity build would break. The flags let
# the compiler vectorise the plain loops in it; they change no value.
vectors_lib = static_library(
  'vectors',
  'fast/vectors.cpp',
  cpp_args: ['-fno-trapping-math', '-fno-math-errno', '-ftree-vectorize'],
  dependencies: [isa, hwy],
  override_options: ['unity=off'],
)

# The compiler writes x86-64 code with the System V calling convention.
asmjit = dependency('', required: false)
if host_machine.cpu_family() == 'x86_64' and host_machine.system() not in ['windows', 'cygwin']
  asmjit = meson.get_compiler('cpp').find_library(
    'asmjit',
    has_headers: 'asmjit/x86.h',
    required: get_option('asmjit'),
  )
endif
# asmjit promises no stable names, and an optional library must not break the build.
if asmjit.found() and not compiler.compiles(
  '''#include "sim/model/exec/compiler/compiler.cpp"
     #include "sim/model/exec/compiler/emitter.cpp"''',
  name: 'the use of asmjit',
  args: ['-std=c++20', '-I' + meson.project_source_root()],
  dependencies: fmt,
)
  get_option('asmjit').require(false, error_message: 'its names have changed')
  warning('This asmjit has other names than ringsim knows. Without it, full runs are slower.')
  asmjit = dependency('', required: false)
endif

compiler_sources = [
  'compiler/allocation.cpp',
  'compiler/compiler.cpp',
  'compiler/emitter.cpp',
  'compiler/forwarding.cpp',
  'compiler/lowering.cpp',
  'compiler/prefetching.cpp',
]
exec_lib = static_library(
  'exec',
  'fast/block.cpp',
  'fast/column_terms.cpp',
  'fast/dispatcher.cpp',
  'fast/engine.cpp',
  'fast/executor.cpp',
  'fast/gangs.cpp',
  'fast/guard.cpp',
  'fast/reuse.cpp',
  'fast/rows.cpp',
  'fast/shift.cpp',
  'faults.cpp',
  'in_flight.cpp',
  'written.cpp',
  asmjit.found() ? compiler_sources : 'compiler/no_compiler.cpp',
  link_with: vectors_lib,
  dependencies: [isa, asmjit],
)
exec = declare_dependency(link_with: exec_lib, dependencies: isa)
