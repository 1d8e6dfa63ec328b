# Each part uses only those before it; tests/interfaces/test_layers.py reads their order here.
foreach(folder core syntax numerics integrals vacuum tables evaluation theory model qcd low_energy standard_model analysis io interfaces/cpp)
  matchrun_add_part(${folder})
endforeach()

# A fused multiply-add would spoil the error-free transformations of Wide.
target_compile_options(matchrun_core PRIVATE -ffp-contract=off)
target_compile_options(matchrun_integrals PRIVATE -ffp-contract=off)
target_compile_options(matchrun_vacuum PRIVATE -ffp-contract=off -O2)
# In lanes it is wanted, and in every loop alike.
foreach(part tables evaluation theory)
  target_compile_options(matchrun_${part} PRIVATE -ffp-contract=fast $<$<CXX_COMPILER_ID:GNU>:--param=avoid-fma-max-bits=0>)
endforeach()
if(MATCHRUN_SANITIZE MATCHES undefined)
  # In three scalar types these checks cost a third of the compile time, for faults that are mostly those of `address`.
  foreach(part matchrun_integrals matchrun_vacuum)
    target_compile_options(${part} PRIVATE -fno-sanitize=null,pointer-overflow,object-size,alignment)
  endforeach()
endif()
# Quicker to compile; the time is spent in matching and running.
target_compile_options(matchrun_analysis PRIVATE -O1)
set_source_files_properties(analysis/decay.cpp analysis/profile.cpp PROPERTIES COMPILE_OPTIONS -O2)
target_compile_options(matchrun_io PRIVATE -O1)
target_compile_options(matchrun_syntax PRIVATE -O1)
target_compile_options(matchrun_model PRIVATE -O1)

include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
file(GLOB texts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/formulas/models/*.model ${PROJECT_SOURCE_DIR}/formulas/rg/a*.formula)
matchrun_embed(matchrun_model ${texts})

target_include_directories(matchrun_io SYSTEM PRIVATE ${NLOHMANN_JSON_INCLUDE_DIR} ${TOMLPLUSPLUS_INCLUDE_DIR})

if(NOT MATCHRUN_OPENMP)
  target_compile_definitions(matchrun_core PRIVATE MATCHRUN_ONE_THREAD)
endif()
target_link_libraries(matchrun_numerics PRIVATE GSL::gsl)
target_link_libraries(matchrun_analysis PRIVATE GSL::gsl)

get_property(parts GLOBAL PROPERTY MATCHRUN_PARTS)
list(TRANSFORM parts REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>")
add_library(matchrun ${parts})
set_target_properties(matchrun PROPERTIES VERSION ${PROJECT_VERSION})
add_library(matchrun::matchrun ALIAS matchrun)
target_include_directories(matchrun PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(matchrun PUBLIC cxx_std_17)
target_link_libraries(matchrun PRIVATE ${MATCHRUN_FMT_LIBRARY} GSL::gsl Threads::Threads)

matchrun_add_layer(commands commands/*.cpp)
add_subdirectory(interfaces/cli)
add_subdirectory(interfaces/mr)
add_subdirectory(interfaces/wolfram)
if(MATCHRUN_PYTHON)
  add_subdirectory(interfaces/python)
endif()
