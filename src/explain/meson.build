explain_sources = files(
  'hg-explain-allocation.c',
  'hg-explain-block.c',
  'hg-explain-buddy.c',
  'hg-explain-classes.c',
  'hg-explain-collection.c',
  'hg-explain-crash.c',
  'hg-explain-ending.c',
  'hg-explain-findings.c',
  'hg-explain-flaw.c',
  'hg-explain-line-values.c',
  'hg-explain-line.c',
  'hg-explain-misuse.c',
  'hg-explain-names.c',
  'hg-explain-overflow.c',
  'hg-explain-placement.c',
  'hg-explain-recording.c',
  'hg-explain-refusal.c',
  'hg-explain-stack.c',
  'hg-explain-trial.c',
  'hg-explain-unset.c',
  'hg-explain-values.c',
  'hg-explain.c',
)

explain_dep = declare_dependency(
  link_with: static_library('explain', explain_sources, dependencies: values_dep),
  dependencies: values_dep,
)
