boost = dependency('boost', modules: 'program_options', include_type: 'system')

# Without it the debugger reads plain lines.
libedit = dependency('libedit', required: get_option('libedit'), include_type: 'system')
line_editing = declare_dependency(
  compile_args: libedit.found() ? '-DRINGSIM_LIBEDIT' : [],
  dependencies: libedit,
)

cli_sources = files(
  'arguments.cpp',
  'asm_command.cpp',
  'bases_command.cpp',
  'catalog_commands.cpp',
  'commands.cpp',
  'compare_command.cpp',
  'completion.cpp',
  'costs_command.cpp',
  'debug_command.cpp',
  'help.cpp',
  'inspection.cpp',
  'line_reader.cpp',
  'main.cpp',
  'man_page.cpp',
  'options.cpp',
  'output.cpp',
  'parse_arguments.cpp',
  'plot_file.cpp',
  'reproduce_command.cpp',
  'run_command.cpp',
  'runner.cpp',
  'sweep_command.cpp',
  'sweep_runner.cpp',
  'sweep_setup.cpp',
  'terminal.cpp',
  'thread_pool.cpp',
)
cli_dependencies = [boost, console, line_editing, dependency('threads'), io, report, reproduce, sweep]
