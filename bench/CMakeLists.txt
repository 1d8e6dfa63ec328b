find_package(benchmark REQUIRED)

matchrun_add_benchmark(library_bench SOURCES library_bench.cpp LIBRARIES matchrun)

get_property(commands GLOBAL PROPERTY MATCHRUN_BENCHMARK_COMMANDS)
add_custom_target(bench ${commands} USES_TERMINAL)
