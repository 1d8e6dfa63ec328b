# Builds the source archive without root: the library, the program, the C++ tests and the Python package.
name: matchrun
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake
  - ninja
  - make
  - pkg-config
  - libboost-headers
  - cli11
  - fmt
  - gsl
  - gtest
  - nlohmann_json
  - tomlplusplus
  - python=3.12
  - pip
