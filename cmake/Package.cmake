# The .deb. dpkg-shlibdeps finds its libraries; its other needs are the `run` group of packages.txt.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS packages.txt)
file(STRINGS packages.txt run_packages REGEX "^run ")
list(TRANSFORM run_packages REPLACE "^run +([^ ]+).*" "\\1")
list(TRANSFORM run_packages REPLACE "\\|" " | ")
list(JOIN run_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The delbench developers")
set(CPACK_PACKAGE_DESCRIPTION "Checks epistemic formulas with symbolic and explicit engines, runs
benchmark suites and reports them. Includes the C library and its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # also makes the package run ldconfig
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, depqbf, slurm-client")
include(CPack)
