cli_sources = files(
  'hg-cli-check.c',
  'hg-cli-compare.c',
  'hg-cli-quiz.c',
  'hg-cli-record.c',
  'hg-cli-render.c',
  'hg-cli-run.c',
  'hg-cli-shell.c',
  'hg-cli-study.c',
  'hg-cli.c',
  'hg-json.c',
  'main.c',
)
