set(MATCHRUN_TABLES "" CACHE FILEPATH "tables/data.cpp of another build of the same sources, whose tables then serve")
option(MATCHRUN_OWN_TABLES "Make the tables, although the source archive has them" OFF)
if(NOT (MATCHRUN_TABLES OR MATCHRUN_OWN_TABLES OR MATCHRUN_WITH_GENERATOR) AND EXISTS ${MATCHRUN_PREBUILT}/tables/data.cpp)
  set(MATCHRUN_TABLES ${MATCHRUN_PREBUILT}/tables/data.cpp)
endif()
if(MATCHRUN_TABLES)
  cmake_path(REPLACE_FILENAME MATCHRUN_TABLES vacuum_data.cpp OUTPUT_VARIABLE vacuum_tables)
  set(tables ${MATCHRUN_TABLES})
else()
  # The tables are made by the evaluators of the integrals. This needs no GiNaC.
  add_executable(make_tables fit.cpp make_tables.cpp ${PROJECT_SOURCE_DIR}/runtime/tables/box.cpp)
  add_executable(make_vacuum_tables make_vacuum_tables.cpp)
  target_link_libraries(make_vacuum_tables PRIVATE matchrun_vacuum)
  foreach(target make_tables make_vacuum_tables)
    target_include_directories(${target} PRIVATE ..)
    target_link_libraries(${target} PRIVATE matchrun_core matchrun_integrals)
    matchrun_warnings(${target})
  endforeach()
  if(MATCHRUN_EXTRA_FORMULAS)
    set(leniency --lenient)
  endif()
  set(tables ${CMAKE_CURRENT_BINARY_DIR}/data.cpp)
  set(vacuum_tables ${CMAKE_CURRENT_BINARY_DIR}/vacuum_data.cpp)
  add_custom_command(
    OUTPUT ${tables}
    COMMAND make_tables ${MATCHRUN_INTEGRAL_LIST} ${tables} ${leniency}
    DEPENDS make_tables ${MATCHRUN_INTEGRAL_LIST}
    COMMENT "Tabulating the integrals near the measured masses"
    VERBATIM)
  add_custom_command(
    OUTPUT ${vacuum_tables}
    COMMAND make_vacuum_tables ${vacuum_tables}
    DEPENDS make_vacuum_tables
    COMMENT "Tabulating the three-loop vacuum integrals"
    VERBATIM)
endif()

set(MATCHRUN_TABLE_SOURCES ${tables} ${vacuum_tables} PARENT_SCOPE)
add_library(matchrun_table_data OBJECT ${tables} ${vacuum_tables})
target_link_libraries(matchrun_table_data PRIVATE matchrun_private)
add_dependencies(matchrun_table_data matchrun_kernels)
set_property(GLOBAL APPEND PROPERTY MATCHRUN_PARTS matchrun_table_data)
