# Each part uses only those above it.
add_subdirectory(core)
add_subdirectory(integrals)
add_subdirectory(tables)
matchrun_add_part(evaluation
  evaluation/evaluator.cpp evaluation/integral_values.cpp evaluation/lookup.cpp evaluation/parallel.cpp
  evaluation/plan.cpp evaluation/rational.cpp evaluation/scale.cpp)
matchrun_add_part(qcd qcd/flow.cpp qcd/relations.cpp qcd/running.cpp)
matchrun_add_part(thresholds
  thresholds/alpha.cpp thresholds/coefficients.cpp thresholds/guard.cpp thresholds/match.cpp thresholds/poles.cpp
  thresholds/inputs.cpp thresholds/light_fermions.cpp
  thresholds/series.cpp thresholds/singularities.cpp)
matchrun_add_part(rg rg/beta_functions.cpp rg/equations.cpp rg/integration.cpp rg/run.cpp)
matchrun_add_part(analysis
  analysis/critical.cpp analysis/decay.cpp analysis/fit_formula.cpp analysis/profile.cpp
  analysis/propagation.cpp analysis/scan.cpp analysis/stability.cpp analysis/uncertainty.cpp)
add_subdirectory(io)

set(dependencies fmt::fmt GSL::gsl)
if(OpenMP_CXX_FOUND)
  list(APPEND dependencies OpenMP::OpenMP_CXX)
endif()
target_link_libraries(matchrun_evaluation PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
target_link_libraries(matchrun_thresholds PRIVATE GSL::gsl)
target_link_libraries(matchrun_analysis PRIVATE GSL::gsl)
target_compile_options(matchrun_analysis PRIVATE -O1)  # the time is spent in matching and running

get_property(parts GLOBAL PROPERTY MATCHRUN_PARTS)
list(TRANSFORM parts REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>")
add_library(matchrun STATIC ${parts})
add_library(matchrun::matchrun ALIAS matchrun)
target_include_directories(matchrun PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(matchrun PUBLIC cxx_std_17)
target_link_libraries(matchrun PRIVATE ${dependencies})

add_subdirectory(interfaces/cli)
add_subdirectory(interfaces/mr)
add_subdirectory(interfaces/wolfram)
if(MATCHRUN_PYTHON)
  add_subdirectory(interfaces/python)
endif()
