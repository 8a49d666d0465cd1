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
  # Most of a build goes into instantiating the same templates in every file, so a library is compiled as
  # one. The private names of its files must therefore differ.
  set_target_properties(rotordeck_${name} PROPERTIES UNITY_BUILD ${ROTORDECK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(BUILD_TESTING AND tests)
    add_executable(${name}_test ${tests})
    target_link_libraries(${name}_test PRIVATE rotordeck_${name} rotordeck_test_main rotordeck_test_support)
    rotordeck_precompile(${name}_test)
    set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME unit.${name} COMMAND ${name}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endfunction()
