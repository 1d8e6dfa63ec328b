cmake_minimum_required(VERSION 3.22)
project(matchrun VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Matching and running of the Standard Model parameters")

option(BUILD_TESTING "Build the tests" ON)
option(BUILD_SHARED_LIBS "Make libmatchrun a shared library" OFF)
option(MATCHRUN_FMT_HEADER_ONLY "Compile fmt in, instead of linking its library" OFF)
option(MATCHRUN_BENCHMARKS "Build the benchmarks" OFF)
option(MATCHRUN_PYTHON "Build the Python package in python/; needs nanobind" OFF)
option(MATCHRUN_WERROR "Treat compiler warnings as errors" OFF)
option(MATCHRUN_OPENMP "Match a batch of points on all cores, with threads of the library's own" ON)
set(MATCHRUN_EXTRA_FORMULAS "" CACHE STRING "Folders of further formula files to build in")
set(MATCHRUN_SANITIZE "" CACHE STRING "Sanitizers for the hand-written code, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(MATCHRUN_SANITIZE)
  add_link_options(-fsanitize=${MATCHRUN_SANITIZE})
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

include(cmake/Dependencies.cmake)

# What every part of the runtime sees, and no user does.
add_library(matchrun_private INTERFACE)
target_include_directories(matchrun_private INTERFACE runtime runtime/include)
target_link_libraries(matchrun_private INTERFACE matchrun_fmt Threads::Threads)
target_include_directories(matchrun_private SYSTEM INTERFACE ${Boost_INCLUDE_DIR})
# No call passes Lanes by value; see core/lanes.hpp.
target_compile_options(matchrun_private INTERFACE -Wno-psabi)

include(cmake/Prebuilt.cmake)
if(MATCHRUN_WITH_GENERATOR)
  add_subdirectory(generator)
endif()
add_subdirectory(generated)
add_subdirectory(generator/tables tables)
add_subdirectory(runtime)
include(cmake/Install.cmake)

if(MATCHRUN_WITH_GENERATOR AND PROJECT_IS_TOP_LEVEL)
  # Tables that were made for further formulas do not fit the archive's kernels.
  add_custom_target(dist
    COMMAND ${CMAKE_COMMAND} -DGENERATOR=$<TARGET_FILE:mrgen_kernels> -DSOURCE=${PROJECT_SOURCE_DIR}
            "-DTABLES=$<$<NOT:$<BOOL:${MATCHRUN_EXTRA_FORMULAS}>>:${MATCHRUN_TABLE_SOURCES}>"
            -DOUTPUT=${PROJECT_BINARY_DIR} -DNAME=matchrun-${PROJECT_VERSION} -P ${PROJECT_SOURCE_DIR}/cmake/Dist.cmake
    DEPENDS mrgen_kernels matchrun_table_data
    VERBATIM)
endif()

if(BUILD_TESTING)
  find_package(GTest)
  if(GTest_FOUND)
    enable_testing()
    add_subdirectory(tests)
  else()
    message(STATUS "GoogleTest was not found, so the tests are left out")
  endif()
endif()
if(MATCHRUN_BENCHMARKS)
  add_subdirectory(bench)
endif()
