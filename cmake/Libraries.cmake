# The libraries, in the versions that docs/install.md allows for.

# Static Boost starts sooner; RHEL and others may offer only the shared one.
if(NOT DEFINED Boost_USE_STATIC_LIBS)
  find_library(ROTORDECK_STATIC_BOOST libboost_program_options.a)
  if(ROTORDECK_STATIC_BOOST)
    set(Boost_USE_STATIC_LIBS ON)
  endif()
endif()
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost's own package file
endif()
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

# Eigen 5 refuses a request for 3.4, and for a range that begins there.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old; 3.4 or later is needed")
endif()

find_package(nlohmann_json 3.10 REQUIRED)
find_package(Threads REQUIRED)

find_path(FMT_INCLUDE_DIR fmt/format.h REQUIRED)
if(EXISTS ${FMT_INCLUDE_DIR}/fmt/base.h)
  # From version 11 on, fmt::format is declared only with all of format.h, so fmt.cpp would save little.
  # From 12.2 on, <fmt/core.h> includes that only on request.
  add_library(rotordeck_fmt INTERFACE)
  target_compile_definitions(rotordeck_fmt INTERFACE FMT_HEADER_ONLY FMT_DEPRECATED_HEAVY_CORE)
  target_include_directories(rotordeck_fmt SYSTEM INTERFACE ${FMT_INCLUDE_DIR})
else()
  add_library(rotordeck_fmt STATIC cmake/fmt.cpp)
  target_include_directories(rotordeck_fmt SYSTEM PUBLIC ${FMT_INCLUDE_DIR})
endif()

# The program loads NLopt by name when it first needs it (src/numerics/nlopt_library.cpp).
find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)
file(REAL_PATH ${NLOPT_LIBRARY} nlopt_file)
string(REGEX MATCH "libnlopt\\.so(\\.[0-9]+)?" nlopt_name ${nlopt_file})
if(NOT nlopt_name)
  message(FATAL_ERROR "${NLOPT_LIBRARY} is no shared library; name one with -DNLOPT_LIBRARY")
endif()
