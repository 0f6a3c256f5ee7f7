benches = {
  'manager': [heap_dep],
  'document': [document_dep, draw_dep],
  'diagram': [draw_dep, follow_dep],
}
foreach name, layers : benches
  benchmark(
    name,
    executable('bench-' + name, 'bench-@0@.c'.format(name), dependencies: layers),
    timeout: 900,
    verbose: true,
  )
endforeach

bench_env = test_env + {'G_DEBUG': '', 'G_SLICE': ''}
foreach name : ['check', 'cli', 'record']
  benchmark(
    name,
    python,
    args: files('bench_@0@.py'.format(name)),
    depends: cli,
    env: bench_env,
    timeout: 900,
    verbose: true,
  )
endforeach

benchmark(
  'window',
  headless,
  args: executable('bench-window', 'bench-window.c', resources, dependencies: app_dep),
  depends: schemas,
  env: {'SCREEN': '1920x1080', 'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data'},
  timeout: 900,
  verbose: true,
)
