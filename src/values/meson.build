values_sources = files(
  'hg-containers.c',
  'hg-datum-bytes.c',
  'hg-datum.c',
  'hg-expression-names.c',
  'hg-expressions.c',
  'hg-memory-builder.c',
  'hg-memory-links.c',
  'hg-memory-program.c',
  'hg-memory-recording.c',
  'hg-memory-version-1.c',
  'hg-memory.c',
  'hg-misuse.c',
  'hg-moment.c',
  'hg-ownership.c',
  'hg-provenance.c',
  'hg-stepping.c',
  'hg-value-text.c',
)

values_dep = declare_dependency(
  link_with: static_library('values', values_sources, dependencies: history_dep),
  dependencies: history_dep,
)
