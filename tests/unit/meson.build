reference_dep = declare_dependency(
  link_with: static_library(
    'reference',
    'reference/ref-collectors.c',
    'reference/ref-heap.c',
    'reference/ref-machine.c',
    'reference/ref-pointers.c',
    dependencies: glib_dep,
  ),
  include_directories: include_directories('reference'),
  dependencies: glib_dep,
)

support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/agreement.c',
    'support/document-support.c',
    'support/random-program.c',
    'support/support.c',
    dependencies: [document_dep, reference_dep],
  ),
  include_directories: include_directories('support'),
  dependencies: [document_dep, reference_dep],
)

units = {
  'base': ['forest', 'tree'],
  'heap': ['heap', 'heap-check'],
  'machine': ['collector', 'machine', 'names'],
  'history': ['history', 'phases', 'symbols'],
  'formats': ['file', 'packed', 'suggestions'],
  'document': ['document', 'document-files'],
  'analysis': ['comparison', 'lifetimes', 'practice', 'sizes', 'study'],
  'draw': ['geometry', 'grid', 'palette'],
}

font_leaks = meson.project_source_root() / 'tests' / 'cli' / 'fonts.supp'
sanitizer_env = {
  'LSAN_OPTIONS': 'suppressions="@0@":print_suppressions=0'.format(font_leaks),
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

foreach folder, names : units
  foreach unit : names
    test(
      unit,
      executable(
        'test-' + unit,
        folder / 'test-@0@.c'.format(unit),
        dependencies: [support_dep, get_variable(folder + '_dep')],
      ),
      env: test_env + sanitizer_env,
      protocol: 'tap',
      suite: 'unit',
      timeout: 300,
    )
  endforeach
endforeach

test(
  'forest-plain',
  executable(
    'test-forest-plain',
    'base/test-forest.c',
    '../../src/base/hg-forest.c',
    '../../src/base/hg-forest-search.c',
    c_args: '-DHG_PLAIN_LANES',
    dependencies: [support_dep, base_dep],
  ),
  env: test_env + sanitizer_env,
  protocol: 'tap',
  suite: 'unit',
  timeout: 300,
)

test(
  'layout',
  executable(
    'test-layout',
    'diagram/test-layout.c',
    c_args: '-DRUNS_PROGRAMS=' + (runs_programs ? '1' : '0'),
    dependencies: [support_dep, diagram_dep, follow_dep],
  ),
  env: test_env + sanitizer_env + {'HEAPGRID_LIMITS': 'wait=600,compile=600'},
  protocol: 'tap',
  suite: 'unit',
  timeout: 1800,
)
