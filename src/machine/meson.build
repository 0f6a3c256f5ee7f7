machine_sources = files(
  'collectors/hg-collector-compact.c',
  'collectors/hg-collector-copy.c',
  'collectors/hg-collector-count.c',
  'collectors/hg-collector-sweep.c',
  'collectors/hg-collector.c',
  'collectors/hg-marking.c',
  'hg-machine-execute.c',
  'hg-machine-places.c',
  'hg-machine.c',
  'hg-names.c',
  'hg-pointers.c',
  'hg-program.c',
  'hg-site.c',
)

machine_dep = declare_dependency(
  link_with: static_library('machine', machine_sources, dependencies: heap_dep),
  dependencies: heap_dep,
)
