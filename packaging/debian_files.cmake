# Runs last while the .deb of `version` is staged: adds its copyright file and change log, and compresses
# the manual pages.
include("${CMAKE_CURRENT_LIST_DIR}/debian_maintainer.cmake")
set(prefix "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}")
set(documents "${prefix}/share/doc/rotordeck")
set(pages "${prefix}/share/man/man1")

file(COPY "${CMAKE_CURRENT_LIST_DIR}/copyright" DESTINATION "${documents}")
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${documents}/changelog"
     "rotordeck (${version}) unstable; urgency=medium\n\n  * Package of rotordeck ${version}.\n\n"
     " -- ${maintainer}  ${date}\n")
execute_process(COMMAND gzip -9n "${documents}/changelog" "${pages}/rotordeck.1" COMMAND_ERROR_IS_FATAL ANY)

file(GLOB links "${pages}/*.1")
foreach(link IN LISTS links)
  file(REMOVE "${link}")
  file(CREATE_LINK rotordeck.1.gz "${link}.gz" SYMBOLIC)
endforeach()
