problem_lib = static_library(
  'problem',
  'borrowing.cpp',
  'clause.cpp',
  'columns.cpp',
  'layouts.cpp',
  'operands.cpp',
  'problem.cpp',
  'reader.cpp',
  'sizes.cpp',
  'streaks.cpp',
  'transfer.cpp',
  dependencies: [formula, machine],
)
problem = declare_dependency(link_with: problem_lib, dependencies: [formula, machine])
