# Runs mrgen, and compiles what it writes, in the build tree. A source archive has that output in prebuilt/.

if(MATCHRUN_WITH_GENERATOR)
  set(folders ${PROJECT_SOURCE_DIR}/formulas)
  foreach(folder IN LISTS MATCHRUN_EXTRA_FORMULAS)
    get_filename_component(folder ${folder} ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
    list(APPEND folders ${folder})
  endforeach()

  set(out ${CMAKE_CURRENT_BINARY_DIR})
  set(kernels ${out}/catalogue.cpp ${out}/theories.cpp ${out}/kernels/arguments.cpp ${out}/kernels/systems.cpp)
  set(sources)
  set(index 0)
  foreach(folder IN LISTS folders)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.formula ${folder}/*.theory ${folder}/*.bib)
    foreach(file IN LISTS files)
      list(APPEND sources ${folder}/${file})
      if(file MATCHES "^(.*)\\.formula$")
        list(APPEND kernels ${out}/kernels/${index}/${CMAKE_MATCH_1}.cpp)
      endif()
    endforeach()
    math(EXPR index "${index} + 1")
  endforeach()
  # Removing a file must run mrgen too.
  file(CONFIGURE OUTPUT ${out}/sources.txt CONTENT "${sources}")

  # mrgen leaves unchanged kernels untouched, so only those that an edit reaches are compiled again.
  add_custom_command(
    OUTPUT ${out}/stamp
    BYPRODUCTS ${kernels} ${out}/manifest.tsv ${out}/rge.m ${out}/integrals.txt
    COMMAND mrgen_kernels ${out} ${folders}
    COMMAND ${CMAKE_COMMAND} -E touch ${out}/stamp
    DEPENDS mrgen_kernels ${sources} ${out}/sources.txt
    COMMENT "Generating kernels from the formulas"
    VERBATIM)
  add_custom_target(matchrun_generate DEPENDS ${out}/stamp)
else()
  file(GLOB_RECURSE kernels ${MATCHRUN_PREBUILT}/kernels/*.cpp)
  list(APPEND kernels ${MATCHRUN_PREBUILT}/catalogue.cpp ${MATCHRUN_PREBUILT}/theories.cpp)
  add_custom_target(matchrun_generate)
  set(out ${MATCHRUN_PREBUILT})
endif()
set(MATCHRUN_INTEGRAL_LIST ${out}/integrals.txt PARENT_SCOPE)

add_library(matchrun_kernels OBJECT ${kernels})
add_dependencies(matchrun_kernels matchrun_generate)
target_include_directories(matchrun_kernels PRIVATE ${PROJECT_SOURCE_DIR}/runtime ${PROJECT_SOURCE_DIR}/runtime/include)
# On straight-line code -O2, -g, alias analysis and sanitizers cost compile time and gain nothing.
# GCC fuses a product with a sum only among its expensive optimisations.
set(MATCHRUN_KERNEL_OPTIMISATION -O1 CACHE STRING "The optimisation flag for the generated kernels")
target_compile_options(matchrun_kernels PRIVATE ${MATCHRUN_KERNEL_OPTIMISATION} -g0 -Wno-psabi -ffp-contract=fast
  "$<$<CXX_COMPILER_ID:GNU>:-fno-tree-pta;-fexpensive-optimizations>")
set_property(GLOBAL APPEND PROPERTY MATCHRUN_PARTS matchrun_kernels)
