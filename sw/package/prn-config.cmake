# find_package(prn) gives the targets prn::prn and prn::driver. Paths are relative to this file, so
# an installation can be moved.
get_filename_component(_prn_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
# /lib may be a link to /usr/lib.
if(NOT EXISTS "${_prn_prefix}/include/prn/sim.h")
    get_filename_component(_prn_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
    get_filename_component(_prn_prefix "${_prn_prefix}/../../.." ABSOLUTE)
endif()

if(NOT TARGET prn::prn)
    add_library(prn::prn SHARED IMPORTED)
    set_target_properties(prn::prn PROPERTIES
        IMPORTED_LOCATION "${_prn_prefix}/lib/libprn.so.@VERSION@"
        IMPORTED_SONAME "libprn.so.@MAJOR@"
        INTERFACE_INCLUDE_DIRECTORIES "${_prn_prefix}/include"
        INTERFACE_COMPILE_OPTIONS "-ffp-contract=off"
        INTERFACE_LINK_LIBRARIES "m")
endif()
if(NOT TARGET prn::driver)
    add_library(prn::driver SHARED IMPORTED)
    set_target_properties(prn::driver PROPERTIES
        IMPORTED_LOCATION "${_prn_prefix}/lib/libprn-driver.so.@VERSION@"
        IMPORTED_SONAME "libprn-driver.so.@MAJOR@"
        INTERFACE_INCLUDE_DIRECTORIES "${_prn_prefix}/include")
endif()
unset(_prn_prefix)
