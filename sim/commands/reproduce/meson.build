reproduce_lib = static_library('reproduce', 'claims.cpp', 'claims_report.cpp', dependencies: report)
reproduce = declare_dependency(link_with: reproduce_lib, dependencies: report)
