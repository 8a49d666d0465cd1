# Installation and packages (docs/install.md). The layout below the prefix is fixed, because the program finds
# its cases and NLopt relative to itself; that is what lets the whole tree be moved.
set(generated ${PROJECT_BINARY_DIR}/generated)
set(documents share/doc/rotordeck)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)

# The built program has its final search path already. Otherwise CMake would reserve room for it with empty
# entries, which make the loader look in the working folder.
set_target_properties(rotordeck PROPERTIES INSTALL_RPATH "$ORIGIN/../lib/rotordeck"
                      BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rotordeck DESTINATION bin)

file(REAL_PATH ${NLOPT_LIBRARY} nlopt_file)
if(nlopt_file MATCHES "(libnlopt\\.so\\.[0-9]+)")
  install(FILES ${nlopt_file} DESTINATION lib/rotordeck RENAME ${CMAKE_MATCH_1} COMPONENT nlopt)
endif()

install(CODE "execute_process(COMMAND [[${CMAKE_COMMAND}]] [[-DPROGRAM=$<TARGET_FILE:rotordeck>]]
                [[-DGENERATED=${generated}]] -DVERSION=${PROJECT_VERSION}
                -P [[${PROJECT_SOURCE_DIR}/packaging/generate.cmake]] COMMAND_ERROR_IS_FATAL ANY)")
install(DIRECTORY ${generated}/bin/ DESTINATION bin)
install(DIRECTORY ${generated}/man1 DESTINATION share/man)
install(DIRECTORY ${generated}/completions DESTINATION share/bash-completion)

install(DIRECTORY testdecks reference_outputs DESTINATION share/rotordeck)
install(DIRECTORY examples DESTINATION share/rotordeck USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION ${documents})
install(FILES README.md DESTINATION ${documents} OPTIONAL)

# The distribution's own notices describe exactly the versions that were compiled in.
install(FILES packaging/NOTICES.md DESTINATION ${documents}/licences)
string(REGEX MATCH "^[0-9]+" gcc_major ${CMAKE_CXX_COMPILER_VERSION})
set(libraries boost eigen fmt nlohmann-json nlopt gcc)
set(packages libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev libeigen3-dev libfmt-dev
             nlohmann-json3-dev libnlopt-dev gcc-${gcc_major}-base)
foreach(library package IN ZIP_LISTS libraries packages)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  if(EXISTS ${notice})
    install(FILES ${notice} DESTINATION ${documents}/licences RENAME ${library}.txt)
  else()
    install(CODE "message(WARNING \"No ${notice}: add the notice of ${library} before you pass this copy on\")")
  endif()
endforeach()
foreach(licence GPL-3 LGPL-2.1 MPL-2.0)
  install(FILES /usr/share/common-licenses/${licence} DESTINATION ${documents}/licences OPTIONAL)
endforeach()

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/packaging/per_package.cmake)
set(CPACK_PACKAGE_FILE_NAME rotordeck-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The rotordeck project")
set(CPACK_PACKAGE_DESCRIPTION
    "It prints the reports of the original programs, says where they were wrong, and gives
the corrected results from the same decks, one at a time or in batches and sweeps.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, slurm-client")
include(CPack)
