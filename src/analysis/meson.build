analysis_sources = files(
  'hg-answers.c',
  'hg-comparison.c',
  'hg-lifetimes.c',
  'hg-rivals.c',
  'hg-site-table.c',
  'hg-sizes.c',
  'hg-study-plan.c',
  'hg-study.c',
)

analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, dependencies: formats_dep),
  dependencies: formats_dep,
)
