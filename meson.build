project(
  'heapgrid',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'org.heapgrid.Heapgrid'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

# Pinned to Debian 12, so that newer systems neither warn nor let newer calls slip in.
add_project_arguments(
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wshadow',
    '-Wmissing-prototypes',
    '-Wstrict-prototypes',
    '-Wformat-security',
    '-Wvla',
  ),
  language: 'c',
)

glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio = dependency('gio-2.0', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
zstd = dependency('libzstd', version: '>= 1.4', include_type: 'system')
intl = dependency('intl')
libm = cc.find_library('m', required: false)

# The window is the one optional feature, so meson's own switch serves: --auto-features=disabled.
window = get_option('auto_features')
gtk = dependency('gtk4', version: '>= 4.8', include_type: 'system', required: window)
sourceview = dependency('gtksourceview-5', include_type: 'system', required: window)
vte = dependency('vte-2.91-gtk4', include_type: 'system', required: window)
md4c = dependency('md4c', include_type: 'system', required: window)
has_window = gtk.found() and sourceview.found() and vte.found() and md4c.found()
summary('The window, beside the command line', has_window, bool_yn: true)
if has_window
  subdir('ui')
endif
subdir('data')
subdir('src')
subdir('po')

# Built here, beside po/ and data/, where they look for their files when not installed.
cli = executable(
  'heapgrid-cli',
  cli_sources,
  dependencies: [capture_dep, check_dep, follow_dep, page_dep],
  install: true,
)
if has_window
  app = executable('heapgrid', app_main, resources, dependencies: app_dep, install: true)
  alias_target('programs', cli, app, schemas, catalogues, desktop_file, metainfo)
else
  alias_target('programs', cli, catalogues)
endif

docdir = get_option('datadir') / 'doc/heapgrid'
install_data('README.md', install_dir: docdir)
install_subdir('docs', install_dir: docdir)

subdir('tests')
