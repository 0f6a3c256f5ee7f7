foreach name, layers : {'manager': [heap_dep, reference_dep], 'document': [document_dep, draw_dep]}
  benchmark(
    name,
    executable('bench-' + name, 'bench-@0@.c'.format(name), dependencies: layers),
    timeout: 900,
    verbose: true,
  )
endforeach

bench_env = test_env + {'G_DEBUG': '', 'G_SLICE': ''}
benchmark(
  'cli',
  python,
  args: files('bench_cli.py'),
  depends: cli,
  env: bench_env,
  timeout: 900,
  verbose: true,
)
