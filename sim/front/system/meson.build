system_lib = static_library(
  'system',
  'plot_file.cpp',
  'sweep_runner.cpp',
  'system_front.cpp',
  'thread_pool.cpp',
  dependencies: [actions, packed],
)
system = declare_dependency(
  link_with: system_lib,
  dependencies: [actions, packed, dependency('threads')],
)
