# An object and a library, built with none of this build's instrumentation, that Heapgrid carries
# inside itself. So they are there whether it is installed or not.
plain_args = ['-D_GNU_SOURCE', '-g0', '-fno-sanitize=all']
plain_options = ['b_sanitize=none', 'b_lto=false', 'b_coverage=false', 'optimization=2']

preload = static_library(
  'preload',
  'hg-preload-calls.c',
  'hg-preload-end.c',
  'hg-preload-malloc.c',
  'hg-preload-scan.c',
  'hg-preload-signals.c',
  'hg-preload-threads.c',
  c_args: plain_args + ['-fno-builtin', '-ftls-model=initial-exec'],
  gnu_symbol_visibility: 'hidden',
  override_options: plain_options,
  pic: true,
)

preload_library = custom_target(
  'preload-library',
  input: preload.extract_all_objects(recursive: false),
  output: 'preload.so',
  command: [cc.cmd_array(), '-shared', '-Wl,-z,now', '-o', '@OUTPUT@', '@INPUT@'],
)

tracer = static_library(
  'tracer',
  'hg-tracer-access.c',
  'hg-tracer-allocation.c',
  'hg-tracer-arena.c',
  'hg-tracer-changes.c',
  'hg-tracer-end.c',
  'hg-tracer-hooks.c',
  'hg-tracer-input.c',
  'hg-tracer-library.c',
  'hg-tracer-lines.c',
  'hg-tracer-log.c',
  'hg-tracer-roots.c',
  c_args: plain_args + ['-fno-builtin-malloc', '-fno-builtin-free', '-ftls-model=local-exec'],
  override_options: plain_options,
)

tracer_object = custom_target(
  'tracer-object',
  input: tracer.extract_all_objects(recursive: false),
  output: 'tracer.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
)

# The host is carried as source, to be compiled for 32 or 64 bits beside a user's allocator. It is
# built here only for the compiler's warnings and the lint.
trial_facts = include_directories('.', '../../machine')
static_library(
  'host',
  'host/hg-host-guard.c',
  'host/hg-host-heap.c',
  'host/hg-host-payloads.c',
  'host/hg-host-stores.c',
  'host/hg-host.c',
  c_args: plain_args,
  include_directories: trial_facts,
  override_options: plain_options,
)
tracer_resource = gnome.compile_resources(
  'tracer-resource',
  'tracer.gresource.xml',
  c_name: 'hg_tracer',
  source_dir: [meson.current_build_dir(), '../../machine'],
  dependencies: [preload_library, tracer_object],
)
