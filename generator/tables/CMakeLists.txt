# The tables are made from the series evaluator, for the integrals that the formulas name. This needs no GiNaC.
add_executable(make_tables fit.cpp make_tables.cpp ${PROJECT_SOURCE_DIR}/runtime/tables/box.cpp)
target_include_directories(make_tables PRIVATE ..)
target_link_libraries(make_tables PRIVATE matchrun_core matchrun_integrals)
matchrun_warnings(make_tables)

set(MATCHRUN_TABLES "" CACHE FILEPATH "The tables of another build of the same sources, to use in place of new ones")
set(tables ${MATCHRUN_TABLES})
if(NOT tables)
  set(tables ${CMAKE_CURRENT_BINARY_DIR}/data.cpp)
  add_custom_command(
    OUTPUT ${tables}
    COMMAND make_tables ${MATCHRUN_INTEGRAL_LIST} ${tables}
    DEPENDS make_tables ${MATCHRUN_INTEGRAL_LIST}
    COMMENT "Tabulating the integrals near the measured masses"
    VERBATIM)
endif()

add_library(matchrun_table_data OBJECT ${tables})
target_link_libraries(matchrun_table_data PRIVATE matchrun_private)
add_dependencies(matchrun_table_data matchrun_kernels)
set_property(GLOBAL APPEND PROPERTY MATCHRUN_PARTS matchrun_table_data)
