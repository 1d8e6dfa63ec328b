cmake_minimum_required(VERSION 3.22)
project(matchrun VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Matching and running of the Standard Model parameters")

option(BUILD_TESTING "Build the tests" ON)
option(MATCHRUN_BENCHMARKS "Build the benchmarks" OFF)
option(MATCHRUN_WERROR "Treat compiler warnings as errors" OFF)
set(MATCHRUN_SANITIZE "" CACHE STRING "Sanitizers for the hand-written code, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(MATCHRUN_SANITIZE)
  add_link_options(-fsanitize=${MATCHRUN_SANITIZE})
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

# What every part of the runtime sees, and no user does.
add_library(matchrun_private INTERFACE)
target_include_directories(matchrun_private INTERFACE runtime runtime/include)
target_link_libraries(matchrun_private INTERFACE Boost::headers fmt::fmt)

add_subdirectory(runtime/core)
add_subdirectory(runtime/integrals)

if(BUILD_TESTING)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
  add_subdirectory(tests/integrals)
endif()
