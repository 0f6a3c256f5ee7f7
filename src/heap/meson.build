heap_sources = files(
  'hg-error.c',
  'hg-heap-check.c',
  'hg-heap-index.c',
  'hg-heap-query.c',
  'hg-heap.c',
  'hg-layout.c',
  'hg-map.c',
  'hg-number.c',
  'hg-policy.c',
  'hg-pool.c',
  'hg-snapshot.c',
  'hg-tree-search.c',
  'hg-tree.c',
)

heap_dep = declare_dependency(
  link_with: static_library('heap', heap_sources, dependencies: base_dep),
  dependencies: base_dep,
)
