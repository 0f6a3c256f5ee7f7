diagram_sources = files(
  'hg-arrangement.c',
  'hg-array-folding.c',
  'hg-arrows.c',
  'hg-blocks.c',
  'hg-cells-array.c',
  'hg-cells-container.c',
  'hg-cells.c',
  'hg-diagram.c',
  'hg-diagrammer.c',
  'hg-epochs.c',
  'hg-frames.c',
  'hg-graph-folding.c',
  'hg-graph.c',
  'hg-marks.c',
  'hg-notes.c',
  'hg-placement.c',
  'hg-ports.c',
  'hg-router.c',
  'hg-structures.c',
  'hg-tidy-tree.c',
  'hg-widths.c',
)

diagram_dep = declare_dependency(
  link_with: static_library('diagram', diagram_sources, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
