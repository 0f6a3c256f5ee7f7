tap = files('tap.py')

foreach topic : [
  'as_written',
  'c_programs',
  'cases',
  'check',
  'collectors',
  'commands',
  'compare',
  'errors',
  'examples',
  'exercises',
  'limits',
  'quiz',
  'record',
  'recordings',
  'render',
  'run',
  'shell',
  'spellings',
  'study',
  'surroundings',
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
    env: test_env,
    protocol: 'tap',
    suite: 'cli',
    timeout: 1800,
  )
endforeach
