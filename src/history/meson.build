history_sources = files(
  'hg-figure.c',
  'hg-history.c',
  'hg-phases-scene.c',
  'hg-phases.c',
  'hg-scene.c',
)

history_dep = declare_dependency(
  link_with: static_library('history', history_sources, dependencies: machine_dep),
  dependencies: machine_dep,
)
