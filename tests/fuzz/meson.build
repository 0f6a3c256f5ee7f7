# Built only on request: tests/fuzz/run sets up a build whose libraries are instrumented too.
fuzzer_probe = 'int LLVMFuzzerTestOneInput(const char *data, unsigned long size) { return 0; }'

if cc.get_id() == 'clang' and cc.links(fuzzer_probe, args: '-fsanitize=fuzzer', name: 'libFuzzer')
  executable(
    'fuzz-program',
    'fuzz-program.c',
    c_args: '-fsanitize=fuzzer',
    link_args: '-fsanitize=fuzzer',
    dependencies: [analysis_dep, diagram_dep, document_dep],
    build_by_default: false,
  )
endif
