# Highway includes this file once for each target, which a unity build would break. The flags let
# the compiler vectorise the plain loops in it; they change no value.
loops_lib = static_library(
  'loops',
  'loops.cpp',
  cpp_args: ['-fno-trapping-math', '-fno-math-errno'],
  dependencies: [isa, hwy],
  override_options: ['unity=off', 'optimization=3'],
)

formula_lib = static_library(
  'formula',
  'arithmetic.cpp',
  'arrays.cpp',
  'evaluation.cpp',
  'evaluator.cpp',
  'formula_builder.cpp',
  'functions.cpp',
  'graph.cpp',
  'number.cpp',
  'polynomial.cpp',
  'recurrence.cpp',
  'schedule.cpp',
  'sorting.cpp',
  link_with: loops_lib,
  dependencies: isa,
)
formula = declare_dependency(link_with: formula_lib, dependencies: isa)
