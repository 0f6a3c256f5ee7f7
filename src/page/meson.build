page_sources = files(
  'hg-page-frames.c',
  'hg-page-steps.c',
  'hg-page.c',
  'hg-shape-book.c',
)

page_resource = gnome.compile_resources(
  'page-resource',
  'page.gresource.xml',
  c_name: 'hg_page',
  source_dir: '../../ui',
)

page_dep = declare_dependency(
  link_with: static_library('page', page_sources, page_resource, dependencies: [document_dep, draw_dep]),
  dependencies: [document_dep, draw_dep],
)
