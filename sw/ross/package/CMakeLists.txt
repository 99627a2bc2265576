# For a build that has ROSS's source as a submodule. Put a link to this folder in its place.
include("${CMAKE_CURRENT_LIST_DIR}/ROSSConfig.cmake")
add_library(ROSS INTERFACE)
target_link_libraries(ROSS INTERFACE ROSS::ROSS)

# Models look in these two for ROSS's headers, and in the first for its CMake modules.
set(ROSS_SOURCE_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE INTERNAL "")
set(ROSS_BINARY_DIR "${PRN_ROSS_PREFIX}/include/prn/ross" CACHE INTERNAL "")
