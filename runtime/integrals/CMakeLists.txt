matchrun_add_part(integrals batch.cpp one_loop.cpp)
target_compile_options(matchrun_integrals PRIVATE -ffp-contract=off)
