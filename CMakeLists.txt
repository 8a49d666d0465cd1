cmake_minimum_required(VERSION 3.20...3.25)
project(rotordeck VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Reruns the card decks of historical shaft and rotor programs")

option(BUILD_TESTING "Build the tests" ON)
option(ROTORDECK_WERROR "Treat compiler warnings as errors" OFF)
option(ROTORDECK_UNITY "Compile each library as one file: a quicker first build, and slower rebuilds" ON)
option(ROTORDECK_FUZZ "Build with sanitizers for libFuzzer (needs Clang; see scripts/fuzz)" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(ROTORDECK_FUZZ)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=fuzzer,address,undefined)
endif()

include(cmake/Libraries.cmake)

add_library(rotordeck_settings INTERFACE)
target_include_directories(rotordeck_settings INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_include_directories(rotordeck_settings SYSTEM INTERFACE ${NLOPT_INCLUDE_DIR})
# No fused multiply-add unless written out, so that our own arithmetic rounds alike on every processor.
# The C library's sin, exp and pow do not (docs/install.md).
target_compile_options(rotordeck_settings INTERFACE -ffp-contract=off -Wall -Wextra -Wshadow
                       $<$<BOOL:${ROTORDECK_WERROR}>:-Werror>)
target_link_libraries(rotordeck_settings INTERFACE rotordeck_fmt Eigen3::Eigen Boost::headers
                      nlohmann_json::nlohmann_json Threads::Threads)

if(BUILD_TESTING)
  enable_testing()
  find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)
  add_library(rotordeck_test_main OBJECT tests/support/test_main.cpp)
  target_link_libraries(rotordeck_test_main PUBLIC Boost::unit_test_framework)
endif()

include(cmake/Modules.cmake)
rotordeck_module(formats formats)
rotordeck_module(numerics src/numerics rotordeck_formats ${CMAKE_DL_LIBS})
rotordeck_module(report src/report rotordeck_formats)
rotordeck_module(program src/program rotordeck_report)
set(families shaft1 myklestad tension spindle geared rotor)
foreach(family ${families})
  rotordeck_module(${family} src/${family} rotordeck_program rotordeck_numerics)
endforeach()
list(TRANSFORM families PREPEND rotordeck_)
rotordeck_module(convert src/convert ${families})
rotordeck_module(engine src/engine ${families})
rotordeck_module(verify src/verify rotordeck_engine)
rotordeck_module(batch src/batch rotordeck_engine)
rotordeck_module(cli src/cli rotordeck_batch rotordeck_convert rotordeck_verify Boost::program_options)
set_source_files_properties(src/engine/version.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_DEFINITIONS ROTORDECK_VERSION="${PROJECT_VERSION}")
set_source_files_properties(src/numerics/nlopt_library.cpp PROPERTIES
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
                            "ROTORDECK_NLOPT_NAME=\"${nlopt_name}\";ROTORDECK_NLOPT_PATH=\"${nlopt_file}\"")

# Reference solvers and sample machines, for the tests and the benchmark.
file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "test_main")
add_library(rotordeck_test_support STATIC EXCLUDE_FROM_ALL ${support_sources})
target_link_libraries(rotordeck_test_support PUBLIC ${families})
rotordeck_precompile(rotordeck_test_support)

add_executable(rotordeck src/cli/main.cpp)
rotordeck_precompile(rotordeck)
target_link_libraries(rotordeck PRIVATE rotordeck_cli)
target_link_options(rotordeck PRIVATE -no-pie LINKER:--gc-sections)
# Loading and relocating a shared C++ runtime would take longer than most decks do. A shared Boost loads it anyway.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" ROTORDECK_HAS_STATIC_RUNTIME)
if(Boost_USE_STATIC_LIBS AND ROTORDECK_HAS_STATIC_RUNTIME)
  target_link_options(rotordeck PRIVATE -static-libstdc++ -static-libgcc)
endif()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/testdecks ${PROJECT_BINARY_DIR}/shipped-testdecks SYMBOLIC)

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmark/*.cpp)
add_executable(empty_program EXCLUDE_FROM_ALL benchmark/empty_program.c)
add_executable(rotordeck_benchmark EXCLUDE_FROM_ALL ${benchmark_sources})
target_include_directories(rotordeck_benchmark PRIVATE benchmark)
target_link_libraries(rotordeck_benchmark PRIVATE rotordeck_cli rotordeck_test_support ${NLOPT_LIBRARY})
# KLU is only a yardstick, so the one suite that needs it is left out where it is missing.
find_path(KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse)
find_library(KLU_LIBRARY klu)
if(KLU_INCLUDE_DIR AND KLU_LIBRARY)
  target_include_directories(rotordeck_benchmark SYSTEM PRIVATE ${KLU_INCLUDE_DIR})
  target_link_libraries(rotordeck_benchmark PRIVATE ${KLU_LIBRARY})
else()
  set_source_files_properties(benchmark/geared_libraries.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()
rotordeck_precompile(rotordeck_benchmark)
add_dependencies(rotordeck_benchmark rotordeck empty_program)
set_source_files_properties(benchmark/main.cpp PROPERTIES COMPILE_DEFINITIONS
  "ROTORDECK_BINARY_DIR=\"${PROJECT_BINARY_DIR}\";ROTORDECK_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz/fuzz_readers.cpp)
target_link_libraries(fuzz_readers PRIVATE rotordeck_formats)

if(BUILD_TESTING)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  file(GLOB end_to_end_tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(script ${end_to_end_tests})
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name ${script})
    add_test(NAME e2e.${name} COMMAND Python3::Interpreter -B -m unittest -v test_${name}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
    set_tests_properties(e2e.${name} PROPERTIES ENVIRONMENT ROTORDECK=$<TARGET_FILE:rotordeck> TIMEOUT 2400)
  endforeach()
endif()

include(cmake/Install.cmake)
