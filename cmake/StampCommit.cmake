# Script: fills the commit of SOURCE into HEADER.
# Without the test for .git, a source archive unpacked in another repository would take its commit.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
    WORKING_DIRECTORY ${SOURCE}
    OUTPUT_VARIABLE BUILD_COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if("${BUILD_COMMIT}" STREQUAL "")
  set(BUILD_COMMIT unknown)
endif()
configure_file(${HEADER}.in ${HEADER} @ONLY)
