catch2 = dependency('catch2', required: get_option('tests'), include_type: 'system')
rapidcheck = meson.get_compiler('cpp').find_library('rapidcheck', required: get_option('tests'))
if not (catch2.found() and rapidcheck.found())
  subdir_done()
endif

# This is Catch2's own code, which takes long to compile under a sanitizer.
test_main = static_library('test_main', 'support/main.cpp', dependencies: [base, catch2],
  cpp_args: compiler.get_supported_arguments('-fno-sanitize=all'),
  override_options: ['optimization=0'])
testing = declare_dependency(link_whole: test_main, dependencies: [base, catch2, rapidcheck])
# Optimising the tests themselves takes longer than it saves.
test_options = ['optimization=0']

subdir('isa')
subdir('machine')
subdir('bases')
subdir('timing')
subdir('exec')
subdir('problem')
subdir('run')
subdir('debug')
subdir('io')
subdir('fuzz')
subdir('cli')
subdir('install')
