embedded = custom_target(
  'embedded',
  input: [kernel_files, machine_files, for_browser ? [] : lesson_files],
  output: 'embedded.cpp',
  command: [python, files('embed.py'), '@OUTPUT@', meson.project_source_root(), '@INPUT@'],
)
builtin_lib = static_library('builtin', 'builtin.cpp', embedded, dependencies: base)
builtin = declare_dependency(link_with: builtin_lib, dependencies: base)
