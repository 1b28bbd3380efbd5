# These libraries are optional. They bring dozens of others, whose loading would take longer than a
# small run, so the program opens them by name when a file needs them.
packed_sources = ['folders.cpp', 'read_matrix.cpp', 'source.cpp']
packed_args = []
packed_dependencies = [io, compiler.find_library('dl', required: false)]
foreach name, needs : {
  'libarchive': {'library': 'archive', 'version': '>= 3.5.1', 'source': 'archive.cpp'},
  'zlib': {'library': 'z', 'version': '>= 1.2.11', 'source': 'gzip.cpp', 'option': 'libarchive'},
  'matio': {'library': 'matio', 'version': '>= 1.5.21', 'source': 'matlab.cpp'},
}
  wanted = get_option(needs.get('option', name))
  found = dependency(
    name,
    version: needs['version'],
    required: wanted,
    method: 'pkg-config',
    include_type: 'system',
  )
  if not found.found()
    continue
  endif
  file = run_command(
    python,
    '-c',
    'import ctypes.util, sys; print(ctypes.util.find_library(sys.argv[1]) or sys.argv[2])',
    needs['library'],
    found.get_variable('libdir') / 'lib' + needs['library'] + '.so',
    check: true,
  ).stdout().strip()
  define = '-DRINGSIM_@0@="@1@"'.format(name.to_upper(), file)
  headers = found.partial_dependency(compile_args: true, includes: true)
  # A later version may change what we call, and an optional library must not break the build.
  if not compiler.compiles(
    files(needs['source']),
    name: 'the use of ' + name,
    args: ['-std=c++20', '-fsyntax-only', '-I' + meson.project_source_root(), define],
    dependencies: [fmt, headers],
  )
    wanted.require(false, error_message: name + ' has changed')
    warning('ringsim does not compile with this @0@, and leaves it out.'.format(name))
    continue
  endif
  packed_sources += needs['source']
  packed_args += define
  packed_dependencies += headers
endforeach

packed_lib = static_library(
  'packed',
  packed_sources,
  cpp_args: packed_args,
  dependencies: packed_dependencies,
)
packed = declare_dependency(link_with: packed_lib, dependencies: io)
