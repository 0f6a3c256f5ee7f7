check_sources = files(
  'hg-allocator-build.c',
  'hg-allocator-run.c',
  'hg-blame-source.c',
  'hg-blame.c',
  'hg-built-in-traces.c',
  'hg-check.c',
  'hg-probe.c',
  'hg-shrink.c',
  'hg-subject.c',
)

if runs_programs
  subdir('host')
endif

check_dep = declare_dependency(
  link_with: static_library(
    'check',
    'hg-check-request.c',
    'hg-entries.c',
    'hg-interfaces.c',
    'hg-signatures.c',
    'hg-trace.c',
    runs_programs ? [check_sources, check_resource] : 'hg-check-unavailable.c',
    include_directories: '../replay',
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="check"'],
    dependencies: [project_dep, libdw],
  ),
  dependencies: project_dep,
)
