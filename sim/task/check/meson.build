check_lib = static_library(
  'check',
  'check.cpp',
  'formula_check.cpp',
  'freivalds.cpp',
  'product.cpp',
  dependencies: problem,
  # The loops vectorise only with these, which change no value.
  cpp_args: '-fno-trapping-math',
  override_options: ['optimization=3'],
)
check = declare_dependency(link_with: check_lib, dependencies: problem)
