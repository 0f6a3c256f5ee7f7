# One object, built with none of this build's instrumentation, that Heapgrid carries inside itself.
tracer = static_library(
  'tracer',
  'hg-tracer-access.c',
  'hg-tracer-allocation.c',
  'hg-tracer-arena.c',
  'hg-tracer-changes.c',
  'hg-tracer-lines.c',
  'hg-tracer-log.c',
  c_args: ['-D_GNU_SOURCE', '-g0', '-fno-sanitize=all', '-ftls-model=local-exec'],
  override_options: ['b_sanitize=none', 'b_lto=false', 'b_coverage=false', 'optimization=2'],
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
  dependencies: tracer_object,
)
