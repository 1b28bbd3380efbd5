console_lib = static_library(
  'console',
  'console.cpp',
  'moving.cpp',
  'operands.cpp',
  'place.cpp',
  'points.cpp',
  'showing.cpp',
  dependencies: views,
)
console = declare_dependency(link_with: console_lib, dependencies: views)
