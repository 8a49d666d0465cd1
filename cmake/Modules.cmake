# One precompiled header serves every target.
if(NOT ROTORDECK_FUZZ)
  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(rotordeck_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(rotordeck_precompiled PRIVATE rotordeck_settings)
  target_precompile_headers(rotordeck_precompiled PRIVATE <cmake/precompiled.hpp>)
endif()

function(rotordeck_precompile target)
  if(TARGET rotordeck_precompiled)
    target_precompile_headers(${target} REUSE_FROM rotordeck_precompiled)
  endif()
endfunction()

# Most of a build goes into instantiating the same templates again in every file, so the files of one folder
# are compiled together. Their private names must therefore differ.
function(rotordeck_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ROTORDECK_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# rotordeck_module(NAME FOLDER [DEPENDS...]): the library of one folder, and the unit tests beside it.
# A module links only to what it names, which keeps the data flowing one way (docs/developing.md).
function(rotordeck_module name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(tests ${sources})
  list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "(_test|/main)\\.cpp$")
  add_library(rotordeck_${name} STATIC ${sources})
  target_link_libraries(rotordeck_${name} PUBLIC rotordeck_settings ${ARGN})
  rotordeck_precompile(rotordeck_${name})
  rotordeck_compile_by_folder(rotordeck_${name} ${sources})
  if(BUILD_TESTING AND tests)
    add_executable(${name}_test ${tests})
    target_link_libraries(${name}_test PRIVATE rotordeck_${name} rotordeck_test_main rotordeck_test_support)
    rotordeck_precompile(${name}_test)
    set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME unit.${name} COMMAND ${name}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endfunction()
