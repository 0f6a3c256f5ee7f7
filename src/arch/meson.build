# For each processor: the files for Heapgrid itself, beside hg-arch.c and hg-instructions.c.
processors = {
  'x86_64': [],
  'aarch64': ['hg-hook-calls.c', 'hg-known-values.c', 'hg-operands.c', 'hg-respelling.c'],
}

processor = host_machine.cpu_family()
# On arm64, clang's __builtin_dwarf_cfa() is not the caller's stack pointer, which the runtimes need.
knows_processor = processor in processors and (processor != 'aarch64' or cc.get_id() == 'gcc')
arch_sources = []
arch_includes = []
if knows_processor
  foreach name : ['hg-arch.c', 'hg-instructions.c'] + processors[processor]
    arch_sources += files(processor / name)
  endforeach
  arch_hooks = files(processor / 'hg-hooks.c', processor / 'hg-access-hooks.c')
  arch_includes = include_directories(processor)
endif
