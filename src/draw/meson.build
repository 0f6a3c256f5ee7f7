draw_sources = files(
  'hg-canvas.c',
  'hg-comparison-grids.c',
  'hg-diagram-picture.c',
  'hg-export.c',
  'hg-geometry.c',
  'hg-grid-blocks.c',
  'hg-grid-colors.c',
  'hg-grid-density.c',
  'hg-grid-legend.c',
  'hg-grid-marks.c',
  'hg-grid-members.c',
  'hg-grid-phase.c',
  'hg-grid-transition.c',
  'hg-grid-tree.c',
  'hg-grid-words.c',
  'hg-grid.c',
  'hg-palette.c',
  'hg-sheet.c',
  'hg-study-chart.c',
  'hg-time-chart.c',
  'hg-timeline-chart.c',
  'hg-worksheet.c',
)

draw_dep = declare_dependency(
  link_with: static_library('draw', draw_sources, dependencies: [diagram_dep, pangocairo]),
  dependencies: [diagram_dep, pangocairo],
)
