# NAME_fuzzer.c is a libFuzzer harness for files that end in .NAME. Other builds only check that it compiles.
harnesses = {
  'col': [],
  'nl': [],
  'nlb': [],
  'nodes': node_sources,
}

foreach name, extra_sources : harnesses
  harness = name + '_fuzzer'
  if get_option('fuzz')
    executable(harness, harness + '.c', extra_sources, dependencies: core_dependency, link_args: '-fsanitize=fuzzer')
  else
    static_library(harness, harness + '.c', dependencies: core_dependency.partial_dependency(includes: true))
  endif
endforeach
