find_package(benchmark REQUIRED)

matchrun_add_benchmark(library_bench SOURCES library_bench.cpp LIBRARIES matchrun)
matchrun_add_benchmark(model_bench SOURCES model_bench.cpp LIBRARIES matchrun)
matchrun_add_benchmark(parts_bench SOURCES parts_bench.cpp LIBRARIES matchrun matchrun_private)
if(MATCHRUN_WITH_GENERATOR)
  matchrun_add_benchmark(generator_bench SOURCES generator_bench.cpp LIBRARIES mrgen_library)
  target_compile_definitions(generator_bench PRIVATE MATCHRUN_FORMULAS_DIR="${PROJECT_SOURCE_DIR}/formulas")
endif()
include(PaperApi.cmake)

matchrun_add_benchmark(integrals_bench SOURCES integrals_bench.cpp LIBRARIES matchrun matchrun_private)
target_include_directories(integrals_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(integrals_bench PRIVATE MATCHRUN_TEST_DATA_DIR="${PROJECT_SOURCE_DIR}/tests/data")
# TSIL must be built for long double, its default. TSIL_ROOT may name its prefix or the folder it was built in.
find_path(TSIL_INCLUDE_DIR tsil.h HINTS ${TSIL_ROOT} ENV TSIL_ROOT PATH_SUFFIXES include)
find_library(TSIL_LIBRARY tsil HINTS ${TSIL_ROOT} ENV TSIL_ROOT PATH_SUFFIXES lib)
if(TSIL_INCLUDE_DIR AND TSIL_LIBRARY)
  target_include_directories(integrals_bench SYSTEM PRIVATE ${TSIL_INCLUDE_DIR})
  target_compile_definitions(integrals_bench PRIVATE MATCHRUN_HAVE_TSIL TSIL_SIZE_LONG)
  target_link_libraries(integrals_bench PRIVATE ${TSIL_LIBRARY})
endif()

matchrun_add_benchmark(fit_bench SOURCES fit_bench.cpp LIBRARIES matchrun matchrun_private)
# SMDR_ROOT may name SMDR's prefix or the folder it was built in, which also holds the two libraries that it needs.
find_path(SMDR_INCLUDE_DIR smdr.h HINTS ${SMDR_ROOT} ENV SMDR_ROOT PATH_SUFFIXES include)
foreach(name smdr tsil 3vil)
  find_library(SMDR_${name}_LIBRARY ${name} HINTS ${SMDR_ROOT} ENV SMDR_ROOT PATH_SUFFIXES lib)
  list(APPEND smdr_libraries ${SMDR_${name}_LIBRARY})
endforeach()
if(SMDR_INCLUDE_DIR AND NOT smdr_libraries MATCHES NOTFOUND)
  target_include_directories(fit_bench SYSTEM PRIVATE ${SMDR_INCLUDE_DIR})
  target_compile_definitions(fit_bench PRIVATE MATCHRUN_HAVE_SMDR)
  target_link_libraries(fit_bench PRIVATE ${smdr_libraries})
endif()

# bench/python_bench.py compares the Python package with this program.
add_executable(batch_timer batch_timer.cpp)
target_link_libraries(batch_timer PRIVATE matchrun)
matchrun_warnings(batch_timer)

get_property(commands GLOBAL PROPERTY MATCHRUN_BENCHMARK_COMMANDS)
add_custom_target(bench ${commands} USES_TERMINAL)
