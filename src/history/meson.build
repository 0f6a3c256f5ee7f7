history_sources = files(
  'hg-figure.c',
  'hg-history.c',
  'hg-phases-scene.c',
  'hg-phases.c',
  'hg-scene.c',
  'hg-symbols.c',
)

history_dep = declare_dependency(
  link_with: static_library('history', history_sources, dependencies: replay_dep),
  dependencies: replay_dep,
)
