# A library of its own, since mr's interface has a global log level and writes to stderr.
matchrun_add_layer(mr *.cpp)
add_library(matchrun::mr ALIAS matchrun_mr)
set_target_properties(matchrun_mr PROPERTIES EXPORT_NAME mr)
target_include_directories(matchrun_mr PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
