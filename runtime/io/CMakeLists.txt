# Both are used as headers only, so a user of the library needs neither.
find_path(NLOHMANN_JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)

matchrun_add_part(io
  fit_formula_text.cpp grid.cpp input_file.cpp json_reader.cpp keys.cpp layer.cpp points_file.cpp presets.cpp
  scan_output.cpp scan_table.cpp settings.cpp slha.cpp smdr_reader.cpp text.cpp toml_reader.cpp)
target_include_directories(matchrun_io SYSTEM PRIVATE ${NLOHMANN_JSON_INCLUDE_DIR} ${TOMLPLUSPLUS_INCLUDE_DIR})
target_compile_options(matchrun_io PRIVATE -O1)  # quicker to compile, and quick enough
