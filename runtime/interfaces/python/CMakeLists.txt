# The Python package. In the build tree it is whole in python/, which can be put on PYTHONPATH.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/matchrun)
nanobind_add_module(matchrun_python STABLE_ABI NB_SUPPRESS_WARNINGS batches.cpp module.cpp)
set_target_properties(matchrun_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(matchrun_python PRIVATE matchrun_cli)
target_compile_definitions(matchrun_python PRIVATE MATCHRUN_VERSION="${PROJECT_VERSION}")
if(NOT APPLE)
  # The library then calls its own functions directly, as in a program, and not through the linker's table.
  target_link_options(matchrun_python PRIVATE LINKER:--exclude-libs,ALL)
endif()
matchrun_warnings(matchrun_python)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS matchrun/*.py matchrun/py.typed)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()

# The keywords, the type stubs and the functions of the smaller commands follow from the declarations.
set(declared ${package}/_declared.py ${package}/_functions.py ${package}/_core.pyi)
set(declare ${PROJECT_SOURCE_DIR}/tools/declare.py)
set_property(TARGET matchrun_python APPEND PROPERTY LINK_DEPENDS ${declare})
add_custom_command(TARGET matchrun_python POST_BUILD BYPRODUCTS ${declared} VERBATIM
                   COMMAND ${Python_EXECUTABLE} ${declare} package $<TARGET_FILE:matchrun_python>)

install(FILES ${declared} DESTINATION matchrun COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS matchrun_python LIBRARY DESTINATION matchrun COMPONENT python EXCLUDE_FROM_ALL)

if(MATCHRUN_BENCHMARKS)
  set_property(GLOBAL APPEND PROPERTY MATCHRUN_BENCHMARK_COMMANDS
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=$<TARGET_FILE_DIR:matchrun_python>/..
            ${Python_EXECUTABLE} ${PROJECT_SOURCE_DIR}/bench/python_bench.py $<TARGET_FILE:batch_timer>)
endif()
