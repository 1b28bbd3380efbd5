views_lib = static_library(
  'views',
  'insight.cpp',
  'ring_view.cpp',
  'source_view.cpp',
  'timing_view.cpp',
  dependencies: [debug, report, trace],
)
views = declare_dependency(link_with: views_lib, dependencies: [debug, report, trace])
