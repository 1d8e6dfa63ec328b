# One source, linked against matchrun and, if it is installed, against mr.
add_executable(paper_api_bench paper_api_bench.cpp)
target_link_libraries(paper_api_bench PRIVATE matchrun::mr matchrun)
target_compile_definitions(paper_api_bench PRIVATE MATCHRUN_BATCHES)
matchrun_warnings(paper_api_bench)

set(MATCHRUN_MR_PREFIX "" CACHE PATH "Where mr is installed, to time it beside matchrun")
find_library(MR_TSIL_LIBRARY tsil HINTS ${MATCHRUN_MR_PREFIX}/lib)
find_library(MR_LIBRARY mr HINTS ${MATCHRUN_MR_PREFIX}/lib)
find_path(MR_INCLUDE_DIR mr/mr.hpp HINTS ${MATCHRUN_MR_PREFIX}/include)
set(peer)
if(MR_LIBRARY AND MR_TSIL_LIBRARY AND MR_INCLUDE_DIR)
  find_package(OpenMP COMPONENTS CXX)
  add_executable(paper_api_bench_mr paper_api_bench.cpp)
  set_target_properties(paper_api_bench_mr PROPERTIES CXX_STANDARD 14 EXPORT_COMPILE_COMMANDS OFF)
  target_include_directories(paper_api_bench_mr SYSTEM PRIVATE ${MR_INCLUDE_DIR} ${MR_INCLUDE_DIR}/mr ${Boost_INCLUDE_DIR})
  target_link_libraries(paper_api_bench_mr PRIVATE
    ${MR_LIBRARY} ${MR_TSIL_LIBRARY} $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
  set(peer $<TARGET_FILE:paper_api_bench_mr>)
else()
  message(STATUS "mr was not found; set MATCHRUN_MR_PREFIX to time it beside matchrun")
endif()
set_property(GLOBAL APPEND PROPERTY MATCHRUN_BENCHMARK_COMMANDS
  COMMAND ${CMAKE_COMMAND} -E env OMP_NUM_THREADS=1 $<TARGET_FILE:paper_api_bench> ${peer})
