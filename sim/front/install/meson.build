# This folder gets ringsim to its users. This file says what `meson install` puts beside the program
# and the library. `release` makes packages that need no build, and `gradescope` has the scripts of
# the autograder among them.
datadir = get_option('datadir')

# The program writes these two itself, from its table of commands.
if meson.can_run_host_binaries()
  foreach made : [
    ['man-page', 'ringsim.1', get_option('mandir') / 'man1'],
    ['bash-completion', 'ringsim', datadir / 'bash-completion/completions'],
  ]
    custom_target(
      made[0],
      output: made[1],
      command: [ringsim, '--' + made[0]],
      capture: true,
      install: true,
      install_dir: made[2],
    )
  endforeach
endif

# Side by side, so that the links between them hold.
foreach folder : ['configs', 'docs', 'kernels']
  install_subdir('../../..' / folder, install_dir: datadir / 'ringsim',
    exclude_files: ['meson.build', 'lessons/meson.build'])
endforeach
