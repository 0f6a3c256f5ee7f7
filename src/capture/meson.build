capture_sources = files(
  'hg-address-table.c',
  'hg-capture.c',
  'hg-channel-reader.c',
  'hg-executable.c',
  'hg-recorder.c',
  'hg-stack-tree.c',
  'hg-symbolizer.c',
  'hg-transcript.c',
)

if runs_programs
  subdir('preload')
endif

capture_dep = declare_dependency(
  link_with: static_library(
    'capture',
    runs_programs ? [capture_sources, capture_resource] : 'hg-capture-unavailable.c',
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="capture"'],
    dependencies: [child_dep, libdw],
  ),
  dependencies: child_dep,
)
