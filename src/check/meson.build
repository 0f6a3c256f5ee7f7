check_sources = files(
  'hg-allocator-build.c',
  'hg-allocator-run.c',
  'hg-check.c',
  'hg-emulator.c',
  'hg-shrink.c',
)

if runs_programs
  subdir('host')
endif

check_dep = declare_dependency(
  link_with: static_library(
    'check',
    'hg-check-request.c',
    'hg-interfaces.c',
    'hg-trace.c',
    runs_programs ? [check_sources, check_resource] : 'hg-check-unavailable.c',
    include_directories: '../replay',
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="check"'],
    dependencies: [child_dep, libdw],
  ),
  dependencies: child_dep,
)
