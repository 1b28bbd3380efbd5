# Makes core.js and core.wasm, which sim/front/page/bundle puts into the page.
executable(
  'core',
  'entry.cpp',
  'machines.cpp',
  'nodes.cpp',
  'playback.cpp',
  'request.cpp',
  'runs.cpp',
  'summary.cpp',
  'timeline.cpp',
  cpp_args: '-DRINGSIM_VERSION="@0@"'.format(meson.project_version()),
  link_args: [
    '--no-entry',
    '-sMODULARIZE',
    '-sENVIRONMENT=worker',
    '-sFILESYSTEM=0',
    '-sDYNAMIC_EXECUTION=0',
    '-sALLOW_MEMORY_GROWTH',
    '-sTOTAL_STACK=8MB',
    '-sEXPORTED_FUNCTIONS=_ringsim_call,_malloc,_free',
  ],
  dependencies: [debug, options],
)
