# A library of its own, since mr's interface has a global log level and writes to stderr.
matchrun_add_layer(mr *.cpp)
add_library(matchrun::mr ALIAS matchrun_mr)
set_target_properties(matchrun_mr PROPERTIES EXPORT_NAME mr)
target_include_directories(matchrun_mr PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# The same sources again, with the types of mr 1.4. One archive holds both kinds, and they share the log.
get_target_property(sources matchrun_mr SOURCES)
list(FILTER sources EXCLUDE REGEX "/log\\.cpp$")
add_library(matchrun_mr_double OBJECT ${sources})
target_link_libraries(matchrun_mr_double PRIVATE matchrun matchrun_private)
target_compile_definitions(matchrun_mr_double PRIVATE MR_DOUBLE)
target_compile_options(matchrun_mr_double PRIVATE $<TARGET_PROPERTY:matchrun_mr,COMPILE_OPTIONS>)
target_sources(matchrun_mr PRIVATE $<TARGET_OBJECTS:matchrun_mr_double>)

add_library(matchrun_mr_1_4 INTERFACE)
add_library(matchrun::mr-1.4 ALIAS matchrun_mr_1_4)
set_target_properties(matchrun_mr_1_4 PROPERTIES EXPORT_NAME mr-1.4)
target_link_libraries(matchrun_mr_1_4 INTERFACE matchrun_mr)
target_compile_definitions(matchrun_mr_1_4 INTERFACE MR_DOUBLE)
