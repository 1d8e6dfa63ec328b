matchrun_add_layer(cli program.cpp progress.cpp)
target_link_libraries(matchrun_cli PUBLIC matchrun_commands matchrun matchrun_private)
target_include_directories(matchrun_cli SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
target_compile_definitions(matchrun_cli PRIVATE MATCHRUN_VERSION="${PROJECT_VERSION}")

add_executable(matchrun_program main.cpp)
set_target_properties(matchrun_program PROPERTIES OUTPUT_NAME matchrun)
target_link_libraries(matchrun_program PRIVATE matchrun_cli)
matchrun_warnings(matchrun_program)
