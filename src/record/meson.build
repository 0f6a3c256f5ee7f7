record_sources = files(
  'hg-assembly.c',
  'hg-c-types.c',
  'hg-child.c',
  'hg-compiler.c',
  'hg-debug-info.c',
  'hg-follower-blocks.c',
  'hg-follower-frames.c',
  'hg-follower-rows.c',
  'hg-follower.c',
  'hg-fragment.c',
  'hg-record-command.c',
  'hg-record.c',
  'hg-symbolizer.c',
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
    has_tracer ? [record_sources, tracer_resource] : 'hg-record-unavailable.c',
    c_args: '-D_GNU_SOURCE',
    dependencies: [formats_dep, libdw],
  ),
  dependencies: formats_dep,
)
