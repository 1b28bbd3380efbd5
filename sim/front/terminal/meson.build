boost = dependency('boost', modules: 'program_options', include_type: 'system')

# Without it the debugger reads plain lines.
libedit = dependency('libedit', required: get_option('libedit'), include_type: 'system')
line_editing = declare_dependency(
  compile_args: libedit.found() ? '-DRINGSIM_LIBEDIT' : [],
  dependencies: libedit,
)

cli_sources = files(
  'completion.cpp',
  'debug_command.cpp',
  'help.cpp',
  'line_reader.cpp',
  'main.cpp',
  'man_page.cpp',
  'parse_arguments.cpp',
  'plot_file.cpp',
  'sweep_runner.cpp',
  'terminal.cpp',
  'terminal_front.cpp',
  'thread_pool.cpp',
)
cli_dependencies = [actions, boost, console, line_editing, dependency('threads'), io]
