# Writes OUTPUT/NAME.tar.gz: the files of SOURCE that git tracks, and the kernels and TABLES in generated/prebuilt.
# The same tree stays in OUTPUT/dist/NAME.
cmake_minimum_required(VERSION 3.22)
include(${CMAKE_CURRENT_LIST_DIR}/FormulaChecksums.cmake)

if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -c core.quotePath=false ls-files
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE files COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "[^\n]+" files "${files}")
else()
  file(GLOB_RECURSE files RELATIVE ${SOURCE} ${SOURCE}/*)
  file(RELATIVE_PATH output_folder ${SOURCE} ${OUTPUT})
  list(FILTER files EXCLUDE REGEX "^(${output_folder}|build(-[^/]*)?|\\.venv|generated/prebuilt)/|(cache|__pycache__)/")
endif()

set(tree ${OUTPUT}/dist/${NAME})
file(REMOVE_RECURSE ${tree})
foreach(file IN LISTS files)
  get_filename_component(folder ${file} DIRECTORY)
  file(COPY ${SOURCE}/${file} DESTINATION ${tree}/${folder})
endforeach()

execute_process(COMMAND ${GENERATOR} ${tree}/generated/prebuilt ${tree}/formulas COMMAND_ERROR_IS_FATAL ANY)
if(TABLES)
  file(COPY ${TABLES} DESTINATION ${tree}/generated/prebuilt/tables)
endif()
matchrun_formula_checksums(${tree}/formulas checksums)
file(WRITE ${tree}/generated/prebuilt/formulas.sha256 "${checksums}")

execute_process(COMMAND ${CMAKE_COMMAND} -E tar czf ${NAME}.tar.gz ${NAME}
                WORKING_DIRECTORY ${OUTPUT}/dist COMMAND_ERROR_IS_FATAL ANY)
file(RENAME ${OUTPUT}/dist/${NAME}.tar.gz ${OUTPUT}/${NAME}.tar.gz)
message("Wrote ${OUTPUT}/${NAME}.tar.gz")
