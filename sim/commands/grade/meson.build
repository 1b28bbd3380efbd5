grade_lib = static_library(
  'grade',
  'assignment.cpp',
  'bounds.cpp',
  'handed_in.cpp',
  'kernel_text.cpp',
  'marking.cpp',
  'marks_report.cpp',
  'rules.cpp',
  dependencies: [debug, options],
)
grade = declare_dependency(link_with: grade_lib, dependencies: [debug, options])
