matchrun_add_part(integrals
  batch.cpp bubble.cpp evaluator.cpp kite.cpp massive_sunrise.cpp one_loop.cpp path.cpp public.cpp
  series.cpp series_equations.cpp sunrise.cpp system.cpp vacuum.cpp)
target_compile_options(matchrun_integrals PRIVATE -ffp-contract=off)
