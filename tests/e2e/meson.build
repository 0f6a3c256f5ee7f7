# GTK's own warnings are looked for in stderr, where a test can show them.
e2e_env = test_env + {'G_DEBUG': 'gc-friendly'}

sanitized = get_option('b_sanitize').contains('address')

topics = [
  'allocator',
  'c_source',
  'clicking',
  'collectors',
  'diagram',
  'files',
  'findings',
  'guidance',
  'homework',
  'practice',
  'projects',
  'recording',
  'safety',
  'terminal',
  'views',
]

foreach topic : topics + (sanitized ? ['leaks'] : [])
  test(
    topic,
    headless,
    args: [python.full_path(), tap, files('test_' + topic + '.py')],
    depends: [app, schemas],
    env: e2e_env,
    protocol: 'tap',
    suite: 'e2e',
    priority: 1,
    timeout: 1800,
  )
endforeach
