# What is used as headers only is found by its header: it serves any target, and a user of the library needs none of it.
find_path(Boost_INCLUDE_DIR boost/numeric/odeint.hpp HINTS ${BOOST_ROOT} ${Boost_ROOT} ENV BOOST_ROOT
          PATH_SUFFIXES include REQUIRED)
find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)
find_path(NLOHMANN_JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)

find_package(GSL REQUIRED)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

add_library(matchrun_fmt INTERFACE)
if(MATCHRUN_FMT_HEADER_ONLY)
  find_path(FMT_INCLUDE_DIR fmt/format.h REQUIRED)
  target_include_directories(matchrun_fmt SYSTEM INTERFACE ${FMT_INCLUDE_DIR})
  target_compile_definitions(matchrun_fmt INTERFACE FMT_HEADER_ONLY)
else()
  find_package(fmt 8 REQUIRED)
  set(MATCHRUN_FMT_LIBRARY fmt::fmt)
  set(MATCHRUN_FMT_MODULE fmt)
  target_link_libraries(matchrun_fmt INTERFACE fmt::fmt)
endif()
