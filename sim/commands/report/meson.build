report_lib = static_library(
  'report',
  'bases_report.cpp',
  'catalog_report.cpp',
  'columns.cpp',
  'conclusion.cpp',
  'costs.cpp',
  'csv.cpp',
  'json.cpp',
  'table.cpp',
  'comparison_text.cpp',
  'figures.cpp',
  'lines.cpp',
  'text.cpp',
  dependencies: [bases, json, run],
)
report = declare_dependency(link_with: report_lib, dependencies: [bases, json, run])
