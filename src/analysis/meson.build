analysis_sources = files(
  'hg-answers.c',
  'hg-block-filter.c',
  'hg-call-tree.c',
  'hg-comparison.c',
  'hg-lifetimes.c',
  'hg-sizes.c',
  'hg-study-plan.c',
  'hg-study.c',
  'hg-variants.c',
  'practice/hg-question-diagnosis.c',
  'practice/hg-question-marks.c',
  'practice/hg-question-words.c',
  'practice/hg-question.c',
  'practice/hg-quiz-words.c',
  'practice/hg-quiz.c',
  'practice/hg-scenario-collecting.c',
  'practice/hg-scenario-placing.c',
  'practice/hg-scenario.c',
)

analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, dependencies: formats_dep),
  dependencies: formats_dep,
)
