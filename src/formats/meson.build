formats_sources = files(
  'hg-format-course-trace.c',
  'hg-format-mtrace.c',
  'hg-format-program.c',
  'hg-format-valgrind.c',
  'hg-line-parser.c',
  'hg-options.c',
  'hg-problems.c',
  'hg-reader.c',
  'hg-recording.c',
  'hg-scanner.c',
  'hg-summary.c',
  'hg-text.c',
  'hg-writer.c',
)

formats_dep = declare_dependency(
  link_with: static_library('formats', formats_sources, dependencies: program_dep),
  dependencies: program_dep,
)
