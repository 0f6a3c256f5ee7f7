child_sources = files(
  'hg-child.c',
  'hg-cxx-dialects.c',
  'hg-debug-file.c',
  'hg-debug-module.c',
  'hg-diagnostics.c',
  'hg-dialects.c',
  'hg-emulator.c',
  'hg-limits.c',
  'hg-preamble.c',
  'hg-pty.c',
  'hg-shared-memory.c',
  'hg-toolchain.c',
)
portable_child_sources = files(
  'hg-c-code.c',
  'hg-folder.c',
  'hg-fragment.c',
  'hg-record-request.c',
  'hg-terminal.c',
  'hg-unavailable.c',
)

libdw = dependency('libdw', include_type: 'system', required: false)
runs_programs = (
  libdw.found() and host_machine.system() == 'linux' and knows_processor
  and cc.has_function('_dl_find_object')
)

# What runs in a child is built with none of this build's instrumentation. Heapgrid carries it inside
# itself, so it is there whether Heapgrid is installed or not.
plain_args = ['-D_GNU_SOURCE', '-g0', '-fno-sanitize=all']
plain_options = ['b_sanitize=none', 'b_lto=false', 'b_coverage=false', 'optimization=2']
plain_includes = [arch_includes, include_directories('runtime')]

child_dep = declare_dependency(
  link_with: static_library(
    'child',
    portable_child_sources,
    runs_programs ? [arch_sources, child_sources] : [],
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="child"'],
    dependencies: [formats_dep, libdw],
  ),
  dependencies: formats_dep,
)
