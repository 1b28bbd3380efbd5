# Highway includes this file once for each target, which a unity build would break.
scorecard_lib = static_library(
  'scorecard',
  'scorecard.cpp',
  dependencies: [isa, hwy],
  override_options: ['unity=off'],
)

check_lib = static_library(
  'check',
  'awkward.cpp',
  'check.cpp',
  'factors.cpp',
  'formula_check.cpp',
  'freivalds.cpp',
  'likely_error.cpp',
  'product.cpp',
  'sample.cpp',
  'verdict.cpp',
  link_with: scorecard_lib,
  dependencies: problem,
  # The loops vectorise only with these, which change no value.
  cpp_args: '-fno-trapping-math',
  override_options: ['optimization=3'],
)
check = declare_dependency(link_with: check_lib, dependencies: problem)
