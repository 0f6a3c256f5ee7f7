heap_sources = files(
  'hg-classes.c',
  'hg-heap-check.c',
  'hg-heap-map.c',
  'hg-heap-pack.c',
  'hg-heap-query.c',
  'hg-heap.c',
  'hg-holes.c',
  'hg-layout.c',
  'hg-policy.c',
  'hg-split-exact.c',
  'hg-split-halves.c',
  'hg-split-whole.c',
)

heap_dep = declare_dependency(
  link_with: static_library('heap', heap_sources, dependencies: base_dep),
  dependencies: base_dep,
)
