test(
  'timing',
  executable(
    'timing_test',
    'rules_test.cpp',
    'skipping_test.cpp',
    dependencies: [testing, timing],
    override_options: test_options,
  ),
  suite: 'unit',
)
