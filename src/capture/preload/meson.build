preload = static_library(
  'preload',
  'hg-preload-cfi.c',
  'hg-preload-channel.c',
  'hg-preload-end.c',
  'hg-preload-frames.c',
  'hg-preload-malloc.c',
  'hg-preload-process.c',
  'hg-preload-scan.c',
  'hg-preload-signals.c',
  'hg-preload-stacks.c',
  'hg-preload-thread-stacks.c',
  'hg-preload-threads.c',
  c_args: plain_args + ['-fno-builtin', '-ftls-model=initial-exec'],
  dependencies: libdw.partial_dependency(compile_args: true),
  gnu_symbol_visibility: 'hidden',
  include_directories: plain_includes,
  override_options: plain_options,
  pic: true,
)

preload_library = custom_target(
  'preload-library',
  input: preload.extract_all_objects(recursive: false),
  output: 'preload.so',
  command: [cc.cmd_array(), '-shared', '-static-libgcc', '-Wl,-z,now', '-o', '@OUTPUT@', '@INPUT@'],
)

capture_resource = gnome.compile_resources(
  'capture-resource',
  'capture.gresource.xml',
  c_name: 'hg_capture',
  source_dir: meson.current_build_dir(),
  dependencies: preload_library,
)
