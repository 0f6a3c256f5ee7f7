python = find_program('/usr/bin/python3', 'python3')

headless = find_program('e2e/headless')

test_env = {
  'G_DEBUG': 'fatal-warnings,gc-friendly',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'PYTHONDONTWRITEBYTECODE': '1',
  'HEAPGRID_SANITIZED': get_option('b_sanitize') == 'none' ? '0' : '1',
  'HEAPGRID_BUILD': meson.project_build_root(),
  'HEAPGRID_SOURCE': meson.project_source_root(),
}

subdir('unit')
subdir('cli')
subdir('page')
if has_window
  subdir('fuzz')
  subdir('e2e')
  subdir('data')
  subdir('bench')
endif
