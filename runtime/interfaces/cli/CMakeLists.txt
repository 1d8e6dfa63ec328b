add_library(matchrun_commands STATIC
  alphas_command.cpp
  arguments.cpp
  boundary_command.cpp
  coefficients_command.cpp
  fit_formula_command.cpp
  formulas_command.cpp
  integral_command.cpp
  json.cpp
  match_command.cpp
  parameter_output.cpp
  poles_command.cpp
  program.cpp
  report.cpp
  run_command.cpp
  scan_command.cpp
  settings.cpp
  stability_command.cpp)
target_link_libraries(matchrun_commands PUBLIC matchrun matchrun_private PRIVATE CLI11::CLI11)
set_source_files_properties(program.cpp PROPERTIES COMPILE_DEFINITIONS MATCHRUN_VERSION="${PROJECT_VERSION}")
target_compile_options(matchrun_commands PRIVATE -O1)  # the time is spent in the library
matchrun_warnings(matchrun_commands)

add_executable(matchrun_program main.cpp)
set_target_properties(matchrun_program PROPERTIES OUTPUT_NAME matchrun)
target_link_libraries(matchrun_program PRIVATE matchrun_commands)
matchrun_warnings(matchrun_program)
