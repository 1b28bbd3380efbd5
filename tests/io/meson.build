test(
  'io',
  executable(
    'io_test',
    'files_test.cpp',
    'formats_test.cpp',
    'table_test.cpp',
    'text_test.cpp',
    dependencies: [testing, packed],
    override_options: test_options,
  ),
  suite: 'unit',
)
