config = configuration_data()
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('HG_APP_ID', app_id)
config.set_quoted('HG_VERSION', meson.project_version())
config.set_quoted('HG_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('HG_SCHEMA_DIR', get_option('prefix') / get_option('datadir') / 'glib-2.0/schemas')
configure_file(output: 'config.h', configuration: config)

# Each layer is a library that can link only to those before it.
glib_dep = declare_dependency(
  dependencies: [glib, intl, libm],
  include_directories: include_directories('.'),
)
subdir('base')
subdir('heap')
subdir('machine')
subdir('replay')
subdir('history')
subdir('values')
subdir('explain')
subdir('formats')
subdir('arch')
subdir('child')
subdir('project')
subdir('follow')
subdir('capture')
subdir('check')
subdir('document')
subdir('analysis')
subdir('diagram')
subdir('draw')
subdir('page')
subdir('cli')
if has_window
  subdir('app')
endif
