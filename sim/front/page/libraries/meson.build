# In WebAssembly the core needs only the headers of its libraries, so the host's copies serve. They
# are searched last, since the host's C library may lie in the same folder. fast_float and utfcpp
# have no pkg-config file, and are found in fmt's folder.
foreach name, flags : {'fmt': ['-DFMT_HEADER_ONLY'], 'nlohmann_json': [], 'libhwy': []}
  found = dependency(name, native: true, method: 'pkg-config')
  folder = found.get_variable(pkgconfig: 'includedir', default_value: '/usr/include')
  meson.override_dependency(
    name,
    declare_dependency(compile_args: flags + ['-idirafter' + folder], version: found.version()),
  )
endforeach
