formats_sources = files(
  'hg-call.c',
  'hg-exercise.c',
  'hg-file.c',
  'hg-format-course-trace.c',
  'hg-format-ltrace.c',
  'hg-format-mtrace.c',
  'hg-format-program.c',
  'hg-format-valgrind.c',
  'hg-line-parser.c',
  'hg-options.c',
  'hg-problems.c',
  'hg-reader.c',
  'hg-recording.c',
  'hg-reference.c',
  'hg-scanner.c',
  'hg-suggestions.c',
  'hg-summary.c',
  'hg-text.c',
  'hg-untangle.c',
  'hg-writer.c',
)

formats_dep = declare_dependency(
  link_with: static_library('formats', formats_sources, dependencies: [explain_dep, gio]),
  dependencies: [explain_dep, gio],
)
