# Makes generated/build_info.h. The commit is looked up at every build, and the header is touched
# only when its text changes.
string(TOUPPER ${CMAKE_BUILD_TYPE} build_type)
string(STRIP "${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}" BUILD_FLAGS)
string(REGEX REPLACE "([\\\"])" "\\\\\\1" BUILD_FLAGS "${BUILD_FLAGS}")
file(RELATIVE_PATH DATA_FROM_BIN
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/delbench)
set(BUILD_COMMIT [[@BUILD_COMMIT@]])
configure_file(cmake/build_info.h.in generated/build_info.h.in @ONLY)

set(stamp_commit ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
  -DHEADER=${PROJECT_BINARY_DIR}/generated/build_info.h
  -P ${PROJECT_SOURCE_DIR}/cmake/StampCommit.cmake)
# Once now, for clang-tidy and editors, which do not build first.
execute_process(COMMAND ${stamp_commit})
add_custom_target(build_info COMMAND ${stamp_commit}
  BYPRODUCTS generated/build_info.h COMMENT "Reading the commit" VERBATIM)
