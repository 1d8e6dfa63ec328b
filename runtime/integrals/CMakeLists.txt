matchrun_add_part(integrals
  batch.cpp bubble.cpp evaluator.cpp kite.cpp massive_sunrise.cpp one_loop.cpp path.cpp public.cpp
  series.cpp series_equations.cpp sunrise.cpp system.cpp vacuum.cpp)
target_compile_options(matchrun_integrals PRIVATE -ffp-contract=off)
if(MATCHRUN_SANITIZE MATCHES undefined)
  # In three scalar types these checks cost a third of the compile time, for faults that are mostly those of `address`.
  target_compile_options(matchrun_integrals PRIVATE -fno-sanitize=null,pointer-overflow,object-size,alignment)
endif()
