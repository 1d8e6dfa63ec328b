# The three kinds of target that the project is made of.

function(matchrun_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${MATCHRUN_WERROR}>:-Werror>)
  if(MATCHRUN_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${MATCHRUN_SANITIZE} -fno-sanitize-recover=all)
  endif()
endfunction()

# One folder of runtime/. Its objects go into libmatchrun.
function(matchrun_add_part name)
  add_library(matchrun_${name} OBJECT ${ARGN})
  target_link_libraries(matchrun_${name} PUBLIC matchrun_private)
  matchrun_warnings(matchrun_${name})
  set_property(GLOBAL APPEND PROPERTY MATCHRUN_PARTS matchrun_${name})
endfunction()

function(matchrun_add_test name)
  cmake_parse_arguments(arg "" "LABEL" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE MATCHRUN_TEST_DATA_DIR="${PROJECT_SOURCE_DIR}/tests/data")
  target_compile_options(${name} PRIVATE -O1)
  matchrun_warnings(${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${arg_LABEL})
endfunction()
