# CPack reads this once for each kind of package, and installs that kind's components (cmake/Install.cmake).
if(DEFINED CPACK_ROTORDECK_${CPACK_GENERATOR}_COMPONENTS AND CPACK_INSTALL_CMAKE_PROJECTS)
  list(GET CPACK_INSTALL_CMAKE_PROJECTS 0 build_folder)
  set(CPACK_INSTALL_CMAKE_PROJECTS "")
  foreach(component IN LISTS CPACK_ROTORDECK_${CPACK_GENERATOR}_COMPONENTS)
    list(APPEND CPACK_INSTALL_CMAKE_PROJECTS "${build_folder}" rotordeck ${component} /)
  endforeach()
endif()

if(CPACK_GENERATOR STREQUAL "DEB")
  include("${CMAKE_CURRENT_LIST_DIR}/debian_maintainer.cmake")
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "${maintainer}")
  set(CPACK_POST_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/debian_control.cmake")
endif()
