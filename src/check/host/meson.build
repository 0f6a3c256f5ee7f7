# The host is carried as source, to be compiled for 32 or 64 bits beside a user's allocator. It is
# built here only for the compiler's warnings and the lint.
static_library(
  'host',
  'hg-host-globals.c',
  'hg-host-guard.c',
  'hg-host-heap.c',
  'hg-host-payloads.c',
  'hg-host-stores.c',
  'hg-host.c',
  c_args: plain_args,
  include_directories: [plain_includes, '../../replay'],
  override_options: plain_options,
)

check_resource = gnome.compile_resources(
  'check-resource',
  'check.gresource.xml',
  c_name: 'hg_check',
  source_dir: ['../../child/runtime', '../../replay'],
)
