diagram_sources = files(
  'hg-diagram.c',
  'hg-structures.c',
)

diagram_dep = declare_dependency(
  link_with: static_library('diagram', diagram_sources, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
