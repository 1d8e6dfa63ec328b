# The kinds of target that the project is made of.

function(matchrun_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${MATCHRUN_WERROR}>:-Werror>)
  if(MATCHRUN_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${MATCHRUN_SANITIZE} -fno-sanitize-recover=all -O1)
  endif()
endfunction()

# One folder of runtime/. Its objects go into libmatchrun.
function(matchrun_add_part folder)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(matchrun_${name} OBJECT ${sources})
  target_link_libraries(matchrun_${name} PUBLIC matchrun_private)
  matchrun_warnings(matchrun_${name})
  set_property(GLOBAL APPEND PROPERTY MATCHRUN_PARTS matchrun_${name})
endfunction()

# A library above libmatchrun. The time is spent below it, so it is compiled for a quick build.
function(matchrun_add_layer name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(matchrun_${name} STATIC ${sources})
  target_link_libraries(matchrun_${name} PRIVATE matchrun $<BUILD_INTERFACE:matchrun_private>)
  target_compile_options(matchrun_${name} PRIVATE -O1)
  matchrun_warnings(matchrun_${name})
endfunction()

function(matchrun_add_test name)
  cmake_parse_arguments(arg "" "LABEL" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} matchrun_fmt GTest::gtest_main)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE MATCHRUN_TEST_DATA_DIR="${PROJECT_SOURCE_DIR}/tests/data")
  matchrun_warnings(${name})
  target_compile_options(${name} PRIVATE -O0)  # compiling takes longer than running
  if(NOT TARGET ${arg_LABEL}_label)
    add_custom_target(${arg_LABEL}_label)
  endif()
  add_dependencies(${arg_LABEL}_label ${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${arg_LABEL})
endfunction()

# `make bench` builds and runs each of these.
function(matchrun_add_benchmark name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} benchmark::benchmark_main)
  matchrun_warnings(${name})
  set_property(GLOBAL APPEND PROPERTY MATCHRUN_BENCHMARK_COMMANDS COMMAND ${name})
endfunction()
