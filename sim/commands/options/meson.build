options_lib = static_library(
  'options',
  'arguments.cpp',
  'front_end.cpp',
  'loading.cpp',
  'options.cpp',
  'running.cpp',
  dependencies: report,
)
options = declare_dependency(link_with: options_lib, dependencies: report)
