# These read bytes, so the page has them too.
matrix_readers = files(
  'binary_array.cpp',
  'binary_number.cpp',
  'matrix_file.cpp',
  'matrix_market.cpp',
  'npy.cpp',
  'number.cpp',
  'octave.cpp',
  'reading.cpp',
  'table/cells.cpp',
  'table/counting.cpp',
  'table/dialect.cpp',
  'table/headings.cpp',
  'table/labels.cpp',
  'table/lines.cpp',
  'table/sizes.cpp',
  'table/table.cpp',
  'table/values.cpp',
)
host_files = for_browser ? [] : ['files.cpp', 'host_memory.cpp', 'writers.cpp']
io_lib = static_library('io', matrix_readers, host_files, dependencies: matrix)
io = declare_dependency(link_with: io_lib, dependencies: matrix)
