base_sources = files(
  'hg-error.c',
  'hg-forest-search.c',
  'hg-forest.c',
  'hg-map.c',
  'hg-number.c',
  'hg-parallel.c',
  'hg-pool.c',
  'hg-snapshot.c',
  'hg-tree-search.c',
  'hg-tree.c',
)

base_dep = declare_dependency(
  link_with: static_library('base', base_sources, dependencies: glib_dep),
  dependencies: glib_dep,
)
