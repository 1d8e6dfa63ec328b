# The tables are made from the series evaluator, for the integrals that the formulas name.
add_executable(make_tables box.cpp fit.cpp make_tables.cpp)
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

matchrun_add_part(tables box.cpp tables.cpp ${tables})
add_dependencies(matchrun_tables matchrun_kernels)
target_compile_options(matchrun_tables PRIVATE -ffp-contract=off)
