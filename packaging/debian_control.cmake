# Runs when CPack has made the .deb, and completes its control file. CPack itself counts each link to the program
# as another copy of it, and would start a process for every shipped deck to find the dependencies.
foreach(package IN LISTS CPACK_PACKAGE_FILES)
  set(tree "${package}.tree")
  execute_process(COMMAND dpkg-deb --raw-extract "${package}" "${tree}" COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND du -sk --apparent-size "${tree}/usr" OUTPUT_VARIABLE usage COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "^[0-9]+" kilobytes "${usage}")
  file(WRITE "${tree}/debian/control" "")  # dpkg-shlibdeps insists on one
  execute_process(COMMAND dpkg-shlibdeps -O usr/bin/rotordeck WORKING_DIRECTORY "${tree}" OUTPUT_VARIABLE linked
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE_RECURSE "${tree}/debian")
  string(REPLACE "shlibs:Depends=" "" linked "${linked}")

  file(READ "${tree}/DEBIAN/control" control)
  string(REGEX REPLACE "Installed-Size: [0-9]+" "Installed-Size: ${kilobytes}" control "${control}")
  string(REPLACE "Depends: " "Depends: ${linked}, " control "${control}")
  file(WRITE "${tree}/DEBIAN/control" "${control}")
  execute_process(COMMAND dpkg-deb --root-owner-group -Zgzip -z6 --build "${tree}" "${package}"
                  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE_RECURSE "${tree}")
endforeach()
