problem_lib = static_library(
  'problem',
  'check.cpp',
  'kind.cpp',
  'layout.cpp',
  'nbody.cpp',
  'operands.cpp',
  'pairs.cpp',
  'problem.cpp',
  'products.cpp',
  'sums.cpp',
  'transfer.cpp',
  dependencies: [isa],
  # The check's loops vectorise only with these, which change no value.
  cpp_args: '-fno-trapping-math',
  override_options: ['optimization=3'],
)
problem = declare_dependency(link_with: problem_lib, dependencies: [isa])
