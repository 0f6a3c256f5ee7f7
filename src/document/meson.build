document_sources = files(
  'hg-caption.c',
  'hg-comments.c',
  'hg-document-open.c',
  'hg-document.c',
  'hg-draft.c',
  'hg-lines.c',
  'hg-origin.c',
  'hg-rewrite.c',
  'hg-undo-stack.c',
)

document_dep = declare_dependency(
  link_with: static_library('document', document_sources, dependencies: check_dep),
  dependencies: check_dep,
)
