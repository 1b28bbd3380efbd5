exec_test = executable(
  'exec_test',
  'agreement_test.cpp',
  'kernels_test.cpp',
  'outcome.cpp',
  'reference_test.cpp',
  'semantics_test.cpp',
  dependencies: [testing, exec, timing, dependency('threads')],
  override_options: test_options,
)
test('exec', exec_test, args: '~[threads]', suite: 'unit', timeout: 300)
test('exec_threads', exec_test, args: '[threads]', suite: ['unit', 'threads'], timeout: 300)
