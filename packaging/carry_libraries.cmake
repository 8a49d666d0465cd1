# Runs while the tarball is staged. Copies into it, unchanged, every shared library that `program` and `nlopt`
# need, with the loader and iconv's modules, and records where their source is to be had.
cmake_policy(VERSION 3.20)
set(prefix "${CMAKE_INSTALL_PREFIX}")
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES "${program}" LIBRARIES "${nlopt}" RESOLVED_DEPENDENCIES_VAR libraries)

set(originals "${nlopt}")
foreach(library IN LISTS libraries)
  get_filename_component(name "${library}" NAME)
  file(REAL_PATH "${library}" original)
  list(APPEND originals "${library}" "${original}")
  if(name MATCHES "^ld-linux")
    # `ps` shows this name, and formats/installation.cpp knows the tarball by it.
    file(INSTALL "${original}" DESTINATION "${prefix}/libexec" TYPE PROGRAM RENAME rotordeck-ld.so)
  else()
    file(INSTALL "${original}" DESTINATION "${prefix}/lib/rotordeck" TYPE FILE RENAME "${name}")
  endif()
  get_filename_component(folder "${original}" DIRECTORY)
  if(name MATCHES "^libc\\.so" AND EXISTS "${folder}/gconv")
    file(INSTALL "${folder}/gconv" DESTINATION "${prefix}/lib/rotordeck" PATTERN "*.cache" EXCLUDE)
  endif()
endforeach()

# The LGPL asks whoever passes these files on to offer their exact source.
execute_process(COMMAND dpkg-query --search ${originals} OUTPUT_VARIABLE owners ERROR_QUIET)
string(REGEX REPLACE ": [^\n]*\n" ";" owners "${owners}")
if(owners)
  list(REMOVE_DUPLICATES owners)
  execute_process(COMMAND dpkg-query --show [[--showformat=${source:Package}=${source:Version}\n]] ${owners}
                  OUTPUT_VARIABLE sources)
else()
  execute_process(COMMAND rpm --query --queryformat [[%{SOURCERPM}\n]] --file ${originals}
                  OUTPUT_VARIABLE sources ERROR_QUIET)
endif()
if(NOT sources)
  message(WARNING "No package owns the carried libraries: name their sources in licences/SOURCES.txt")
endif()
file(WRITE "$ENV{DESTDIR}${prefix}/share/doc/rotordeck/licences/SOURCES.txt" "${sources}")
