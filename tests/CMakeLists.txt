# The label `unit` marks the tests that also run under the sanitizers.
include(GoogleTest)

add_subdirectory(integrals)

if(MATCHRUN_WITH_GENERATOR)
  matchrun_add_test(generator_tests LABEL unit LIBRARIES mrgen_library
    SOURCES generator/generate_test.cpp generator/parse_test.cpp generator/theory_test.cpp)
  matchrun_add_test(source_tests LABEL reference LIBRARIES mrgen_commands matchrun matchrun_private
    SOURCES identities/sources_test.cpp)
endif()

matchrun_add_test(unit_tests LABEL unit LIBRARIES matchrun matchrun_private
  SOURCES unit/analysis_test.cpp unit/batch_test.cpp unit/decimal_test.cpp unit/matching_test.cpp
          unit/model_test.cpp unit/qcd_test.cpp unit/running_test.cpp)

matchrun_add_test(reference_tests LABEL reference LIBRARIES matchrun matchrun_private
  SOURCES reference/best_test.cpp reference/low_energy_test.cpp reference/matrices_test.cpp
          reference/paper_test.cpp reference/running_test.cpp reference/thresholds_test.cpp)

matchrun_add_test(identity_tests LABEL reference LIBRARIES matchrun matchrun_private
  SOURCES identities/series_test.cpp identities/special_points_test.cpp identities/tables_test.cpp
          identities/three_loops_test.cpp)

# tests/slow compiles these itself. The target is for the linter, so that they keep up with the code.
if(MATCHRUN_WITH_GENERATOR)
  file(GLOB sources CONFIGURE_DEPENDS slow/fuzz/*.cpp)
  add_library(fuzzers OBJECT EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(fuzzers PRIVATE mrgen_library matchrun_private)
endif()

matchrun_add_test(mr_tests LABEL reference LIBRARIES matchrun_mr matchrun SOURCES interfaces/mr_test.cpp)
