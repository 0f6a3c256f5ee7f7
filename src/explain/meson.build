explain_sources = files(
  'hg-explain-refusal.c',
  'hg-explain.c',
)

explain_dep = declare_dependency(
  link_with: static_library('explain', explain_sources, dependencies: history_dep),
  dependencies: history_dep,
)
