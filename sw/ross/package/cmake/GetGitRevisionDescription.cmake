# Models that began as ROSS's template use this to stamp themselves with their own commit.
function(get_git_head_revision branch commit)
  execute_process(COMMAND git rev-parse HEAD --symbolic-full-name HEAD
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" OUTPUT_VARIABLE lines ERROR_QUIET)
  if(lines MATCHES "^([0-9a-f]+)\n([^\n]+)")
    set(${commit} "${CMAKE_MATCH_1}" PARENT_SCOPE)
    set(${branch} "${CMAKE_MATCH_2}" PARENT_SCOPE)
  else()
    set(${commit} GITDIR-NOTFOUND PARENT_SCOPE)
    set(${branch} GITDIR-NOTFOUND PARENT_SCOPE)
  endif()
endfunction()
