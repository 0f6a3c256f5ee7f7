record_sources = files(
  'check/hg-allocator-build.c',
  'check/hg-allocator-run.c',
  'check/hg-check.c',
  'check/hg-emulator.c',
  'check/hg-shrink.c',
  'hg-assembly.c',
  'hg-c-types.c',
  'hg-child.c',
  'hg-compiler.c',
  'hg-debug-info.c',
  'hg-debug-module.c',
  'hg-diagnostics.c',
  'hg-dialects.c',
  'hg-executable.c',
  'hg-follower-blocks.c',
  'hg-follower-frames.c',
  'hg-follower-loop.c',
  'hg-follower-names.c',
  'hg-follower-rows.c',
  'hg-follower.c',
  'hg-fragment.c',
  'hg-limits.c',
  'hg-preamble.c',
  'hg-record-command.c',
  'hg-record.c',
  'hg-shared-memory.c',
  'hg-symbolizer.c',
  'hg-toolchain.c',
)

libdw = dependency('libdw', include_type: 'system', required: false)
has_tracer = (
  libdw.found() and host_machine.system() == 'linux' and host_machine.cpu_family() == 'x86_64'
  and cc.has_function('_dl_find_object')
)
if has_tracer
  subdir('runtime')
endif

record_dep = declare_dependency(
  link_with: static_library(
    'record',
    'hg-record-request.c',
    'check/hg-check-request.c',
    'check/hg-interfaces.c',
    'check/hg-trace.c',
    'hg-c-code.c',
    has_tracer ? [record_sources, tracer_resource] : 'hg-record-unavailable.c',
    include_directories: '../machine',
    c_args: '-D_GNU_SOURCE',
    dependencies: [formats_dep, libdw],
  ),
  dependencies: formats_dep,
)
