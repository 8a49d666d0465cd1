# Installation and packages (docs/install.md). The layout below the prefix is fixed, because the program finds
# its cases and libraries relative to itself; that is what lets the whole tree be moved.
#
#   component   prefix  tarball  .deb
#   common        x        x      x
#   program       x               x     the program as bin/rotordeck
#   movable       x        x            NLopt and the module file
#   tarball                x            the launcher, the program behind it, and the C library
#   debian                        x     what Debian's policy asks for
set(generated ${PROJECT_BINARY_DIR}/generated)
set(documents share/doc/rotordeck)
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME common)

# The built program has its final search path already. Otherwise CMake would reserve room for it with empty
# entries, which make the loader look in the working folder.
set_target_properties(rotordeck PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rotordeck DESTINATION bin COMPONENT program)

install(FILES ${nlopt_file} DESTINATION lib/rotordeck RENAME ${nlopt_name} COMPONENT movable)
install(FILES packaging/modulefile DESTINATION share/modulefiles/rotordeck RENAME ${PROJECT_VERSION}
        COMPONENT movable)

install(CODE "execute_process(COMMAND [[${CMAKE_COMMAND}]] [[-DPROGRAM=$<TARGET_FILE:rotordeck>]]
                [[-DGENERATED=${generated}]] -DVERSION=${PROJECT_VERSION}
                -P [[${packaging}/generate.cmake]] COMMAND_ERROR_IS_FATAL ANY)")
install(DIRECTORY ${generated}/bin/ DESTINATION bin)
install(DIRECTORY ${generated}/man1 DESTINATION share/man)
install(DIRECTORY ${generated}/completions DESTINATION share/bash-completion)

install(DIRECTORY testdecks reference_outputs DESTINATION share/rotordeck)
install(DIRECTORY examples DESTINATION share/rotordeck USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION ${documents})
install(FILES README.md DESTINATION ${documents} OPTIONAL)

# install_notice(LIBRARY PACKAGE [OPTIONS...]): the distribution's own notice describes exactly the version in use.
function(install_notice library package)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  if(EXISTS ${notice})
    install(FILES ${notice} DESTINATION ${documents}/licences RENAME ${library}.txt ${ARGN})
  else()
    install(CODE "message(WARNING \"No ${notice}: add the notice of ${library} before you pass this copy on\")"
            ${ARGN})
  endif()
endfunction()

install(FILES packaging/NOTICES.md DESTINATION ${documents}/licences)
install_notice(boost libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev)
install_notice(eigen libeigen3-dev)
install_notice(fmt libfmt-dev)
install_notice(gcc libstdc++6)
install_notice(nlohmann-json nlohmann-json3-dev)
install_notice(nlopt libnlopt-dev)
find_path(TOML_INCLUDE_DIR toml++/toml.h)
if(TOML_INCLUDE_DIR)
  install_notice(tomlplusplus libtomlplusplus-dev)
endif()
foreach(licence GPL-3 LGPL-2.1 MPL-2.0)
  install(FILES /usr/share/common-licenses/${licence} DESTINATION ${documents}/licences OPTIONAL)
endforeach()

# The launcher is written for x86-64, and needs the loader's --argv0. Elsewhere the tarball is a plain prefix.
execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE c_library ERROR_QUIET)
string(REGEX MATCH "[0-9.]+" glibc_version "${c_library}")
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64" AND glibc_version VERSION_GREATER_EQUAL 2.33 AND NOT ROTORDECK_FUZZ)
  add_executable(launcher packaging/launcher.c)
  target_compile_options(launcher PRIVATE -ffreestanding -fno-stack-protector -fno-sanitize=all -Wall -Wextra)
  target_link_options(launcher PRIVATE -static -nostdlib)
  add_dependencies(rotordeck launcher)

  set(only_tarball COMPONENT tarball EXCLUDE_FROM_ALL)
  install(PROGRAMS $<TARGET_FILE:launcher> DESTINATION bin RENAME rotordeck ${only_tarball})
  install(TARGETS rotordeck DESTINATION libexec ${only_tarball})
  install(CODE "set(program [[$<TARGET_FILE:rotordeck>]])
                set(nlopt [[${nlopt_file}]])
                include([[${packaging}/carry_libraries.cmake]])" ${only_tarball})
  install_notice(glibc libc6 ${only_tarball})
  set(CPACK_ROTORDECK_TGZ_COMPONENTS common movable tarball)
else()
  set(CPACK_ROTORDECK_TGZ_COMPONENTS common movable program)
endif()

install(CODE "set(version ${PROJECT_VERSION})
              include([[${packaging}/debian_files.cmake]])" COMPONENT debian EXCLUDE_FROM_ALL)
set(CPACK_ROTORDECK_DEB_COMPONENTS common program debian)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PROJECT_CONFIG_FILE ${packaging}/per_package.cmake)
set(CPACK_PACKAGE_FILE_NAME rotordeck-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION
    "It prints the reports of the original programs, says where they were wrong,
and gives the corrected results from the same decks, one at a time or in
batches and sweeps.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# NLopt is loaded on demand; packaging/debian_control.cmake adds the libraries that are linked.
string(REPLACE ".so." "" CPACK_DEBIAN_PACKAGE_DEPENDS ${nlopt_name})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, slurm-client")
include(CPack)
