# The programs, the library with its CMake package and pkg-config module, and the formulas.
include(CMakePackageConfigHelpers)

if(BUILD_SHARED_LIBS)
  file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET matchrun_program APPEND PROPERTY INSTALL_RPATH
               "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${program_to_library}")
endif()
install(TARGETS matchrun_program)
if(MATCHRUN_WITH_GENERATOR)
  install(TARGETS mrgen)
endif()
install(TARGETS matchrun matchrun_mr matchrun_mr_1_4 EXPORT matchrunTargets)
install(DIRECTORY runtime/include/ TYPE INCLUDE)
# A program may include any header of mr 1.4, and gets the whole interface.
foreach(header HH WW ZZ alphaGF alphas base bb constants dr logger operators p2ms smRGE sminput tdecl timer tsil tt)
  install(FILES runtime/include/mr/mr.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mr RENAME ${header}.hpp)
endforeach()
install(DIRECTORY formulas DESTINATION ${CMAKE_INSTALL_DATADIR}/matchrun)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/matchrun)
install(EXPORT matchrunTargets NAMESPACE matchrun:: DESTINATION ${package_folder})
configure_package_config_file(cmake/matchrunConfig.cmake.in matchrunConfig.cmake INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(matchrunConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/matchrunConfig.cmake ${PROJECT_BINARY_DIR}/matchrunConfigVersion.cmake
        DESTINATION ${package_folder})

# Relative to the module's own place, since `cmake --install --prefix` comes after this.
file(RELATIVE_PATH module_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(APPLE)
  set(whole_mr_archive [[-Wl,-force_load,${libdir}/libmatchrun_mr.a]])
else()
  set(whole_mr_archive [[-Wl,--whole-archive,${libdir}/libmatchrun_mr.a,--no-whole-archive]])
endif()
foreach(module matchrun mr mr-1.4)
  configure_file(cmake/${module}.pc.in ${module}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
