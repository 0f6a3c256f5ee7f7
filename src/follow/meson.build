follow_sources = files(
  'hg-access-hooks.c',
  'hg-assembly.c',
  'hg-c-members.c',
  'hg-c-places.c',
  'hg-c-types.c',
  'hg-compiler.c',
  'hg-cxx-assembly.c',
  'hg-cxx-functions.c',
  'hg-cxx-types.c',
  'hg-datatypes.c',
  'hg-debug-info.c',
  'hg-follow.c',
  'hg-follower-blocks.c',
  'hg-follower-classes.c',
  'hg-follower-faults.c',
  'hg-follower-frames.c',
  'hg-follower-loop.c',
  'hg-follower-names.c',
  'hg-follower-parts.c',
  'hg-follower-references.c',
  'hg-follower-rows.c',
  'hg-follower-values.c',
  'hg-follower.c',
  'hg-global-gaps.c',
  'hg-linker.c',
  'hg-name-clashes.c',
  'hg-object-log.c',
  'hg-supplies.c',
  'hg-thread-locals.c',
  'hg-translations.c',
  'hg-value-flow.c',
)

if runs_programs
  subdir('runtime')
endif

follow_dep = declare_dependency(
  link_with: static_library(
    'follow',
    runs_programs ? [follow_sources, follow_resource] : 'hg-follow-unavailable.c',
    c_args: ['-D_GNU_SOURCE', '-DG_LOG_DOMAIN="follow"'],
    dependencies: [project_dep, libdw],
  ),
  dependencies: project_dep,
)
