reference_dep = declare_dependency(
  link_with: static_library(
    'reference',
    'ref-heap.c',
    'ref-machine.c',
    'ref-pointers.c',
    dependencies: base_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: base_dep,
)

support = static_library(
  'support',
  'agreement.c',
  'document-support.c',
  'random-program.c',
  'support.c',
  dependencies: [document_dep, reference_dep],
)

units = {
  'collector': formats_dep,
  'comparison': analysis_dep,
  'document': document_dep,
  'document-files': document_dep,
  'file': formats_dep,
  'geometry': draw_dep,
  'grid': draw_dep,
  'heap': formats_dep,
  'heap-check': formats_dep,
  'history': formats_dep,
  'machine': formats_dep,
  'names': program_dep,
  'palette': draw_dep,
  'sizes': analysis_dep,
  'study': analysis_dep,
  'suggestions': formats_dep,
  'symbols': formats_dep,
  'tree': heap_dep,
}

font_leaks = meson.project_source_root() / 'tests' / 'cli' / 'fonts.supp'
sanitizer_env = {
  'LSAN_OPTIONS': 'suppressions="@0@":print_suppressions=0'.format(font_leaks),
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

foreach unit, layer : units
  test(
    unit,
    executable('test-' + unit, 'test-@0@.c'.format(unit), link_with: support, dependencies: layer),
    env: test_env + sanitizer_env,
    protocol: 'tap',
    suite: 'unit',
    timeout: 300,
  )
endforeach
