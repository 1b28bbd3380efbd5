debug_lib = static_library(
  'debug',
  'frames.cpp',
  'leap.cpp',
  'place.cpp',
  'session.cpp',
  'stops.cpp',
  dependencies: labels,
)
debug = declare_dependency(link_with: debug_lib, dependencies: labels)
