# Decides between running mrgen and the kernels of a source archive, and adds the target `dist`.
include(${CMAKE_CURRENT_LIST_DIR}/FormulaChecksums.cmake)

set(MATCHRUN_GENERATOR AUTO CACHE STRING "Build mrgen: ON, OFF, or AUTO (unless prebuilt kernels match the formulas)")
set_property(CACHE MATCHRUN_GENERATOR PROPERTY STRINGS AUTO ON OFF)
set(MATCHRUN_PREBUILT ${PROJECT_SOURCE_DIR}/generated/prebuilt)

set(obstacle "")
if(NOT EXISTS ${MATCHRUN_PREBUILT}/formulas.sha256)
  set(obstacle "there are no prebuilt kernels; `make dist` writes an archive that has them")
elseif(MATCHRUN_EXTRA_FORMULAS)
  set(obstacle "MATCHRUN_EXTRA_FORMULAS is set")
else()
  file(GLOB_RECURSE watched CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/formulas/*.formula
       ${PROJECT_SOURCE_DIR}/formulas/*.theory)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${watched})
  matchrun_formula_checksums(${PROJECT_SOURCE_DIR}/formulas present)
  file(READ ${MATCHRUN_PREBUILT}/formulas.sha256 recorded)
  if(NOT present STREQUAL recorded)
    set(obstacle "formulas/ has changed since the prebuilt kernels were made")
  endif()
endif()

if(MATCHRUN_GENERATOR STREQUAL AUTO AND obstacle STREQUAL "")
  set(MATCHRUN_WITH_GENERATOR OFF)
elseif(MATCHRUN_GENERATOR)
  set(MATCHRUN_WITH_GENERATOR ON)
elseif(obstacle STREQUAL "")
  set(MATCHRUN_WITH_GENERATOR OFF)
else()
  message(FATAL_ERROR "MATCHRUN_GENERATOR is OFF, but mrgen is needed: ${obstacle}")
endif()

if(MATCHRUN_WITH_GENERATOR AND PROJECT_IS_TOP_LEVEL)
  add_custom_target(dist
    COMMAND ${CMAKE_COMMAND} -DGENERATOR=$<TARGET_FILE:mrgen_kernels> -DSOURCE=${PROJECT_SOURCE_DIR}
            -DOUTPUT=${PROJECT_BINARY_DIR} -DNAME=matchrun-${PROJECT_VERSION} -P ${CMAKE_CURRENT_LIST_DIR}/Dist.cmake
    DEPENDS mrgen_kernels
    VERBATIM)
endif()
