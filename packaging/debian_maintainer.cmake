# Whoever makes the .deb is named as for Debian's own tools. The field must hold an address, so without one it
# gets a reserved name that reaches nobody (RFC 2606).
set(maintainer_name "The rotordeck project")
set(maintainer_address "no-address@rotordeck.invalid")
if(NOT "$ENV{DEBFULLNAME}" STREQUAL "")
  set(maintainer_name "$ENV{DEBFULLNAME}")
endif()
if(NOT "$ENV{DEBEMAIL}" STREQUAL "")
  set(maintainer_address "$ENV{DEBEMAIL}")
endif()
set(maintainer "${maintainer_name} <${maintainer_address}>")
