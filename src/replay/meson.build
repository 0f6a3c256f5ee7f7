replay_sources = files(
  'hg-findings.c',
  'hg-format-inference.c',
  'hg-recording.c',
  'hg-replay-recording.c',
  'hg-replay-trial.c',
  'hg-trial-audit.c',
  'hg-trial-heap.c',
  'hg-trial.c',
)

replay_dep = declare_dependency(
  link_with: static_library('replay', replay_sources, dependencies: machine_dep),
  dependencies: machine_dep,
)
