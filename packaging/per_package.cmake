# CPack reads this once for each kind of package. The .deb depends on Debian's NLopt instead of carrying it.
if(CPACK_GENERATOR STREQUAL "DEB")
  list(GET CPACK_INSTALL_CMAKE_PROJECTS 0 build_folder)
  set(CPACK_INSTALL_CMAKE_PROJECTS "${build_folder};rotordeck;program;/")
endif()
