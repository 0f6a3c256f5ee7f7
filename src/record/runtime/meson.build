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
  'hg-tracer-lines.c',
  'hg-tracer-log.c',
  c_args: plain_args + '-ftls-model=local-exec',
  override_options: plain_options,
)

tracer_object = custom_target(
  'tracer-object',
  input: tracer.extract_all_objects(recursive: false),
  output: 'tracer.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
)

tracer_resource = gnome.compile_resources(
  'tracer-resource',
  'tracer.gresource.xml',
  c_name: 'hg_tracer',
  source_dir: meson.current_build_dir(),
  dependencies: [preload_library, tracer_object],
)
