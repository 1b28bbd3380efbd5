if python_with_numpy == ''
  subdir_done()
endif

# Both use the objects of this build folder, and do not compile the project again.
foreach name, files : {
  'install': files('test_install.py'),
  'release': files('test_release.py', 'test_autograder.py'),
}
  test(
    name,
    find_program(python_with_numpy),
    args: ['-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider', files],
    env: {
      'RINGSIM_BUILD': meson.project_build_root(),
      'CXX': ' '.join(compiler.cmd_array()),
      'PYTHONDONTWRITEBYTECODE': '1',
    },
    depends: [ringsim, ringsim_lib],
    suite: 'install',
    timeout: 1200,
    priority: 20,
  )
endforeach
