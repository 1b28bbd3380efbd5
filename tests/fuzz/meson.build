# With -Dfuzz=true these are libFuzzer programs, which run.sh builds and runs. Otherwise they are
# tests that replay cases/NAME: the seeds, and every input that ever found a fault.
fuzzing = get_option('fuzz')
fuzz_entry = static_library(
  'fuzz_entry',
  'entry.cpp',
  dependencies: base,
  cpp_args: fuzzing ? ['-DRINGSIM_LIBFUZZER'] : [],
  override_options: ['optimization=0'],
)
foreach name, libraries : {'assembler': [run], 'problem': [labels], 'machine': [machine], 'matrix': []}
  target = executable(
    'fuzz_' + name,
    name + '.cpp',
    name in ['assembler', 'problem'] and fuzzing ? 'words.cpp' : [],
    link_whole: fuzz_entry,
    dependencies: [io, libraries],
    cpp_args: fuzzing ? ['-DRINGSIM_LIBFUZZER'] : [],
    link_args: fuzzing ? ['-fsanitize=fuzzer'] : [],
  )
  if not fuzzing
    test('fuzz_' + name, target, args: meson.current_source_dir() / 'cases' / name, suite: 'unit')
  endif
endforeach
