# The runtime walks from its own frames out to the program's.
runtime_args = plain_args + [
  '-fno-builtin-malloc',
  '-fno-builtin-free',
  '-fno-omit-frame-pointer',
  '-ftls-model=local-exec',
]

runtime = static_library(
  'runtime',
  'hg-runtime-access.c',
  'hg-runtime-allocation.c',
  'hg-runtime-arena.c',
  'hg-runtime-bounds.c',
  'hg-runtime-callers.c',
  'hg-runtime-changes.c',
  'hg-runtime-channels.c',
  'hg-runtime-console.c',
  'hg-runtime-containers.c',
  'hg-runtime-cs50.c',
  'hg-runtime-end.c',
  'hg-runtime-faults.c',
  'hg-runtime-input.c',
  'hg-runtime-library.c',
  'hg-runtime-lifetimes.c',
  'hg-runtime-lines.c',
  'hg-runtime-log.c',
  'hg-runtime-microsoft.c',
  'hg-runtime-output.c',
  'hg-runtime-roots.c',
  'hg-runtime-scanf.c',
  'hg-runtime-stack.c',
  'hg-runtime-states.c',
  'hg-runtime-strings.c',
  arch_hooks,
  c_args: runtime_args,
  include_directories: plain_includes,
  override_options: plain_options,
)

runtime_object = custom_target(
  'runtime-object',
  input: runtime.extract_all_objects(recursive: false),
  output: 'runtime.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
)

# The part that needs the C++ library.
cxx_runtime = static_library(
  'cxx-runtime',
  'hg-cxx-allocation.c',
  'hg-cxx-streams.c',
  c_args: runtime_args + ['-fexceptions'],
  include_directories: plain_includes,
  override_options: plain_options,
)

cxx_runtime_object = custom_target(
  'cxx-runtime-object',
  input: cxx_runtime.extract_all_objects(recursive: false),
  output: 'cxx-runtime.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
)

follow_resource = gnome.compile_resources(
  'follow-resource',
  'follow.gresource.xml',
  c_name: 'hg_follow',
  source_dir: meson.current_build_dir(),
  dependencies: [runtime_object, cxx_runtime_object],
)
