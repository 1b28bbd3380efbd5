# The distribution's Python comes first, since that is where its NumPy and SciPy are.
modules = 'import jsonschema, numpy, pytest, scipy, xdist'
python_with_numpy = ''
foreach candidate : ['/usr/bin/python3', python.full_path()]
  program = find_program(candidate, required: false)
  if program.found() and python_with_numpy == ''
    if run_command(program, '-c', modules, check: false).returncode() == 0
      python_with_numpy = candidate
    endif
  endif
endforeach
if python_with_numpy == ''
  get_option('tests').require(false, error_message: 'no Python with ' + modules)
  warning('The command-line tests need a Python that can ' + modules)
  subdir_done()
endif

test(
  'cli',
  find_program(python_with_numpy),
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', '-n', 'auto',
    get_option('b_sanitize') == 'none' ? [] : '--sanitized', meson.current_source_dir()],
  env: {'RINGSIM': ringsim.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
  depends: ringsim,
  suite: 'cli',
  timeout: 900,
  priority: 10,
)
