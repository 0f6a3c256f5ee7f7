app_sources = files(
  'hg-compare-view.c',
  'hg-controls.c',
  'hg-dialogs.c',
  'hg-grid-view-input.c',
  'hg-grid-view-menus.c',
  'hg-grid-view.c',
  'hg-job-bar.c',
  'hg-layout-editor.c',
  'hg-load.c',
  'hg-new-heap-dialog.c',
  'hg-picture.c',
  'hg-program-editor.c',
  'hg-program-pane.c',
  'hg-row-model.c',
  'hg-session.c',
  'hg-settings.c',
  'hg-side-panel.c',
  'hg-study-form.c',
  'hg-study-view.c',
  'hg-symbol-table.c',
  'hg-table.c',
  'hg-theme.c',
  'hg-timeline.c',
  'hg-window-actions.c',
  'hg-window-files.c',
  'hg-window-presentation.c',
  'hg-window.c',
)
app_main = files('main.c')

app_dep = declare_dependency(
  link_with: static_library(
    'app',
    app_sources,
    dependencies: [document_dep, draw_dep, gtk, sourceview],
  ),
  dependencies: [document_dep, draw_dep, gtk, sourceview],
)
