# The build tree holds the package where an installation would, so that it finds the program in both.
set(folder ${CMAKE_INSTALL_DATADIR}/matchrun/wolfram)
if(MATCHRUN_WITH_GENERATOR)
  set(rge ${PROJECT_BINARY_DIR}/generated/rge.m)
else()
  set(rge ${MATCHRUN_PREBUILT}/rge.m)
endif()
set(out ${PROJECT_BINARY_DIR}/share/matchrun/wolfram)
set(sources ${CMAKE_CURRENT_SOURCE_DIR}/mr.m ${CMAKE_CURRENT_SOURCE_DIR}/program.m ${rge})

add_custom_command(
  OUTPUT ${out}/mr.m ${out}/program.m ${out}/rge.m
  COMMAND ${CMAKE_COMMAND} -E make_directory ${out}
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} ${out}
  DEPENDS ${sources} matchrun_generate
  VERBATIM)
add_custom_target(matchrun_wolfram ALL DEPENDS ${out}/mr.m)

install(FILES ${sources} DESTINATION ${folder})
