find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(GINAC IMPORTED_TARGET GLOBAL ginac cln)
endif()
if(NOT GINAC_FOUND)
  message(FATAL_ERROR "GiNaC and CLN, which turn the formulas into code, were not found by pkg-config. "
                      "The wheel and the source archive of a release need neither; see docs/installing.md.")
endif()

file(GLOB sources CONFIGURE_DEPENDS parse/*.cpp algebra/*.cpp emit/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(mrgen_library STATIC ${sources} $<TARGET_OBJECTS:matchrun_syntax>)
target_include_directories(mrgen_library PUBLIC . ${PROJECT_SOURCE_DIR}/runtime)
target_link_libraries(mrgen_library PUBLIC PkgConfig::GINAC matchrun_fmt)
if(MATCHRUN_SANITIZE)
  target_sources(mrgen_library INTERFACE known_leaks.cpp)
endif()

# `mrgen generate` alone, so that the library's build does not wait for the other commands or follow their changes.
add_executable(mrgen_kernels emit/main.cpp)
target_link_libraries(mrgen_kernels PRIVATE mrgen_library)
set_target_properties(mrgen_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS published/*.cpp interpret/*.cpp audit/*.cpp convert/*.cpp)
add_library(mrgen_commands STATIC ${sources})
target_link_libraries(mrgen_commands PUBLIC mrgen_library PRIVATE matchrun_core matchrun_integrals matchrun_vacuum)

add_executable(mrgen main.cpp)
target_link_libraries(mrgen PRIVATE mrgen_commands)
target_include_directories(mrgen SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
file(RELATIVE_PATH installed_formulas ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/matchrun/formulas)
target_compile_definitions(mrgen PRIVATE MATCHRUN_VERSION="${PROJECT_VERSION}" MATCHRUN_FORMULAS="${installed_formulas}")

# In the build tree, mrgen finds the formulas where it does once it is installed.
get_filename_component(link ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${installed_formulas} ABSOLUTE)
cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${link} is_in_build_tree)
if(is_in_build_tree)
  cmake_path(GET link PARENT_PATH folder)
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/formulas ${link} SYMBOLIC)
endif()

# `make derive` compiles this program itself. The target is for the linter and for editors.
file(GLOB sources CONFIGURE_DEPENDS reducer/*.cpp)
add_executable(reducer EXCLUDE_FROM_ALL ${sources})

foreach(target reducer mrgen mrgen_commands mrgen_kernels mrgen_library)
  matchrun_warnings(${target})
  target_compile_options(${target} PRIVATE -O1)  # it runs for seconds, and -O3 takes far longer to compile
endforeach()
target_compile_options(mrgen PRIVATE -O0)

if(MATCHRUN_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # With sanitizers, GCC 12 gives this warning falsely within <regex>.
  set_source_files_properties(parse/theory.cpp PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized)
endif()
