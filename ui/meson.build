resources = gnome.compile_resources(
  'resources',
  'heapgrid.gresource.xml',
  source_dir: ['.', '../data', '..'],
  c_name: 'hg',
)
