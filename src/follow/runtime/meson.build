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
  include_directories: plain_includes,
  override_options: plain_options,
)

tracer_object = custom_target(
  'tracer-object',
  input: tracer.extract_all_objects(recursive: false),
  output: 'tracer.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
)

follow_resource = gnome.compile_resources(
  'follow-resource',
  'follow.gresource.xml',
  c_name: 'hg_follow',
  source_dir: meson.current_build_dir(),
  dependencies: tracer_object,
)
