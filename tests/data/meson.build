foreach topic : ['install', 'translations', 'manual']
  test(
    topic,
    python,
    args: [tap, files('test_' + topic + '.py')],
    depends: [cli, app, schemas, catalogues, desktop_file, metainfo],
    env: test_env,
    protocol: 'tap',
    suite: 'data',
    timeout: 300,
  )
endforeach
