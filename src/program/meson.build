program_sources = files(
  'hg-collector.c',
  'hg-explain-refusal.c',
  'hg-explain.c',
  'hg-figure.c',
  'hg-history.c',
  'hg-machine-execute.c',
  'hg-machine.c',
  'hg-names.c',
  'hg-pointers.c',
  'hg-program.c',
  'hg-scene.c',
  'hg-symbols.c',
)

program_dep = declare_dependency(
  link_with: static_library('program', program_sources, dependencies: heap_dep),
  dependencies: heap_dep,
)
