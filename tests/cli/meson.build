cli_test_env = test_env + {'HEAPGRID_SANITIZED': get_option('b_sanitize') == 'none' ? '0' : '1'}
tap = files('tap.py')

foreach topic : [
  'cases',
  'compare',
  'errors',
  'examples',
  'limits',
  'recordings',
  'render',
  'run',
  'shell',
  'study',
  'textbook',
  'traces',
  'typing',
  'usage',
]
  test(
    topic,
    python,
    args: [tap, files('test_' + topic + '.py')],
    depends: cli,
    env: cli_test_env,
    protocol: 'tap',
    suite: 'cli',
    timeout: 300,
  )
endforeach
