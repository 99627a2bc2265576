# For a build that calls find_package(ROSS). Set ROSS_DIR to this folder.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS C)

get_filename_component(PRN_ROSS_PREFIX "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(PRN_ROSS_PREFIX "${PRN_ROSS_PREFIX}/../../.." ABSOLUTE)

if(NOT TARGET ROSS::ROSS)
  add_library(ROSS::ROSS SHARED IMPORTED GLOBAL)
  set_target_properties(ROSS::ROSS PROPERTIES
    IMPORTED_LOCATION "${PRN_ROSS_PREFIX}/lib/libprn-ross.so"
    INTERFACE_INCLUDE_DIRECTORIES "${PRN_ROSS_PREFIX}/include/prn/ross"
    INTERFACE_COMPILE_OPTIONS -ffp-contract=off
    INTERFACE_LINK_LIBRARIES "MPI::MPI_C;m")
endif()
