diagram_sources = files(
  'hg-diagram.c',
  'hg-graph-folding.c',
  'hg-graph.c',
  'hg-structures.c',
)

diagram_dep = declare_dependency(
  link_with: static_library('diagram', diagram_sources, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
