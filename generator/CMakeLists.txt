find_package(PkgConfig REQUIRED)
pkg_check_modules(GINAC REQUIRED IMPORTED_TARGET GLOBAL ginac cln)

add_library(mrgen_library STATIC
  parse/expression.cpp parse/folders.cpp parse/formula_file.cpp parse/tokens.cpp
  algebra/canonical.cpp algebra/graph.cpp algebra/integral_rules.cpp algebra/library.cpp algebra/symbols.cpp
  emit/catalogue_source.cpp emit/generate.cpp emit/kernel_source.cpp emit/program.cpp emit/rge_source.cpp)
target_include_directories(mrgen_library PUBLIC .)
target_link_libraries(mrgen_library PUBLIC PkgConfig::GINAC fmt::fmt)

add_executable(mrgen main.cpp)
target_link_libraries(mrgen PRIVATE mrgen_library CLI11::CLI11)
target_compile_definitions(mrgen PRIVATE MATCHRUN_VERSION="${PROJECT_VERSION}")

foreach(target mrgen mrgen_library)
  matchrun_warnings(${target})
  target_compile_options(${target} PRIVATE -O1)  # it runs for seconds, and -O3 takes far longer to compile
endforeach()
