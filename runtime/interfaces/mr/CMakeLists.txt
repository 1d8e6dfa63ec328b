# A library of its own, since mr's interface has a global log level and writes to stderr.
add_library(matchrun_mr STATIC coefficients.cpp matching.cpp qcd.cpp running.cpp support.cpp)
add_library(matchrun::mr ALIAS matchrun_mr)
set_target_properties(matchrun_mr PROPERTIES EXPORT_NAME mr)
target_include_directories(matchrun_mr PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(matchrun_mr PRIVATE matchrun $<BUILD_INTERFACE:matchrun_private>)
target_compile_options(matchrun_mr PRIVATE -O1)  # the time is spent in libmatchrun
matchrun_warnings(matchrun_mr)
