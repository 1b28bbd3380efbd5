trace_lib = static_library(
  'trace',
  'chrome.cpp',
  'events.cpp',
  'profile.cpp',
  'timeline.cpp',
  dependencies: [json, timing],
)
trace = declare_dependency(link_with: trace_lib, dependencies: timing)
