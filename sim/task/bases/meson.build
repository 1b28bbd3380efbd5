bases_lib = static_library(
  'bases',
  'anneal.cpp',
  'constructions.cpp',
  'covers.cpp',
  'exhaust.cpp',
  'lower_bound.cpp',
  'objective.cpp',
  'prove.cpp',
  'search.cpp',
  dependencies: machine,
)
bases = declare_dependency(link_with: bases_lib, dependencies: machine)
