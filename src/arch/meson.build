processors = ['x86_64']

processor = host_machine.cpu_family()
knows_processor = processor in processors
arch_sources = []
arch_includes = []
if knows_processor
  arch_sources = files(processor / 'hg-arch.c', processor / 'hg-instructions.c')
  arch_hooks = files(processor / 'hg-hooks.c', processor / 'hg-access-hooks.c')
  arch_includes = include_directories(processor)
endif
