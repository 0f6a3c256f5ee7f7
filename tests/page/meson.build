test(
  'page',
  python,
  args: [tap, files('test_page.py')],
  depends: cli,
  env: test_env + {'PYTHONPATH': meson.project_source_root() / 'tests' / 'cli'},
  protocol: 'tap',
  suite: 'page',
  timeout: 1800,
)
