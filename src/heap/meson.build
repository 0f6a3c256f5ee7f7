heap_sources = files(
  'hg-heap-check.c',
  'hg-heap-index.c',
  'hg-heap-query.c',
  'hg-heap.c',
  'hg-layout.c',
  'hg-policy.c',
)

heap_dep = declare_dependency(
  link_with: static_library('heap', heap_sources, dependencies: base_dep),
  dependencies: base_dep,
)
