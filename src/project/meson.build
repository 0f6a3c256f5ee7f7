project_sources = files(
  'hg-compile-commands.c',
  'hg-compiler-call.c',
  'hg-make.c',
  'hg-offers.c',
  'hg-plain-folder.c',
  'hg-plan.c',
  'hg-project.c',
  'hg-run-folder.c',
)

project_resource = gnome.compile_resources(
  'project-resource',
  'project.gresource.xml',
  c_name: 'hg_project',
)

project_dep = declare_dependency(
  link_with: static_library(
    'project',
    'hg-survey.c',
    runs_programs ? [project_sources, project_resource] : [],
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="project"'],
    dependencies: [child_dep, json_glib],
  ),
  dependencies: child_dep,
)
