interpreter = import('python').find_installation()

# Debian's asmjit refers to the variable stderr in a way that only a program can link. The linker
# points that reference to a copy inside the module.
wrap_stderr = asmjit.found() and host_machine.system() == 'linux'

interpreter.extension_module(
  '_core',
  'core.cpp',
  cpp_args: [version_argument, wrap_stderr ? '-DRINGSIM_WRAP_STDERR' : []],
  link_args: [
    compiler.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
    wrap_stderr ? '-Wl,--wrap=stderr' : [],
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
