# Runs during installation. Asks the built program (PROGRAM) for its commands and programs, and makes from
# them, in GENERATED, the manual page, the completion and the links.
foreach(part COMMANDS PROGRAMS NOTICES MANUAL_COMMANDS MANUAL_PROGRAMS COMPLETION_CASES)
  execute_process(COMMAND "${PROGRAM}" generate ${part} OUTPUT_VARIABLE ${part}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()

file(REMOVE_RECURSE "${GENERATED}")
file(MAKE_DIRECTORY "${GENERATED}/bin")
configure_file("${CMAKE_CURRENT_LIST_DIR}/rotordeck.1.in" "${GENERATED}/man1/rotordeck.1" @ONLY)
configure_file("${CMAKE_CURRENT_LIST_DIR}/completion.bash.in" "${GENERATED}/completions/rotordeck" @ONLY)
separate_arguments(PROGRAMS)
foreach(name IN LISTS PROGRAMS)
  file(CREATE_LINK rotordeck "${GENERATED}/bin/${name}" SYMBOLIC)
  file(CREATE_LINK rotordeck.1 "${GENERATED}/man1/${name}.1" SYMBOLIC)
endforeach()
