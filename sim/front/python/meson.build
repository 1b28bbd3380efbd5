interpreter = import('python').find_installation()

# Debian's static libraries, such as asmjit, refer to stdin, stdout and stderr in a way that only a
# program can link. The linker points those references to copies inside the module.
wrap_streams = asmjit.found() and host_machine.system() == 'linux'

interpreter.extension_module(
  '_core',
  'core.cpp',
  cpp_args: [version_argument, wrap_streams ? '-DRINGSIM_WRAP_STREAMS' : []],
  link_args: [
    compiler.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
    wrap_streams ? '-Wl,--wrap=stdin,--wrap=stdout,--wrap=stderr' : [],
  ],
  dependencies: [
    system,
    interpreter.dependency(),
    dependency('pybind11', version: '>= 2.10', include_type: 'system'),
  ],
  subdir: 'ringsim',
  install: true,
)

interpreter.install_sources(
  'ringsim/__init__.py',
  'ringsim/_call.py',
  'ringsim/_core.pyi',
  'ringsim/_results.py',
  'ringsim/py.typed',
  subdir: 'ringsim',
  pure: false,
)
