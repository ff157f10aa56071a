# optgen_add_solver(TARGET MODEL [DATA...] [OPTION...])
#
# Makes the library TARGET from a model. The arguments after TARGET are those of the optgen program, with the files
# first. The solver is written to the folder TARGET_solver, and again when one of those files or optgen changes.
cmake_policy(PUSH)
cmake_policy(VERSION 3.18...3.25)

function(optgen_add_solver target model)
  if(NOT CMAKE_C_COMPILER_LOADED)
    message(FATAL_ERROR "optgen_add_solver: a solver is written in C, so add C to the languages of project()")
  endif()
  get_filename_component(name "${model}" NAME_WE)
  string(REGEX REPLACE "[^A-Za-z0-9_]" "_" name "${name}")
  string(REGEX REPLACE "^([^A-Za-z].*)" "model_\\1" name "${name}")
  set(files "")
  set(options "")
  set(previous "")
  foreach(word IN ITEMS "${model}" ${ARGN})
    if(word MATCHES "^(-o|--depfile)(=|$)")
      message(FATAL_ERROR "optgen_add_solver: leave out ${CMAKE_MATCH_1}, which this function sets")
    elseif(word MATCHES "^--name=(.*)")
      set(name "${CMAKE_MATCH_1}")
    elseif(previous STREQUAL "--name")
      set(name "${word}")
    endif()
    if(options STREQUAL "" AND NOT word MATCHES "^-")
      get_filename_component(path "${word}" ABSOLUTE)
      list(APPEND files "${path}")
    else()
      list(APPEND options "${word}")
    endif()
    set(previous "${word}")
  endforeach()
  if("--link-runtime" IN_LIST options AND NOT TARGET optgen::runtime)
    message(FATAL_ERROR "optgen_add_solver: the installed runtime library is for another system; "
                        "leave out --link-runtime, or take optgen through FetchContent")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_solver")
  set(stem "${folder}/${name}")
  set(outputs "${stem}.h" "${stem}.c")
  if("--main" IN_LIST options)
    list(APPEND outputs "${stem}_main.c")
  endif()
  if("--python" IN_LIST options)
    list(APPEND outputs "${stem}.py")
  endif()
  # Not every generator of an older CMake takes a depfile, and CMake passes on # and $ without their escapes.
  # optgen refuses to name a path with != in one.
  set(depfile "")
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.21 AND NOT "${files};${folder}" MATCHES "[#$]|!=")
    list(APPEND options --depfile "${stem}.d")
    set(depfile DEPFILE "${stem}.d")
  endif()
  add_custom_command(OUTPUT ${outputs}
    COMMAND optgen::optgen ${files} --name "${name}" ${options} -o "${folder}"
    DEPENDS optgen::optgen "$<TARGET_FILE:optgen::optgen>" ${files} ${depfile}
    COMMENT "Generating the solver ${name}" VERBATIM)

  if("--python" IN_LIST options)
    # The module looks for the library beside itself. $<1:> keeps a folder for each configuration from being added.
    add_library(${target} SHARED "${stem}.c" "${stem}.h")
    set_target_properties(${target} PROPERTIES PREFIX lib OUTPUT_NAME "${name}" DEBUG_POSTFIX ""
                          LIBRARY_OUTPUT_DIRECTORY "$<1:${folder}>" RUNTIME_OUTPUT_DIRECTORY "$<1:${folder}>")
  else()
    add_library(${target} "${stem}.c" "${stem}.h")
  endif()
  # Solvers share their private names, so they cannot be compiled as one file.
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF C_VISIBILITY_PRESET default WINDOWS_EXPORT_ALL_SYMBOLS ON)
  target_compile_features(${target} PRIVATE c_std_99)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  # A solver relies on NaN and infinity, whatever the rest of the project does.
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    set_source_files_properties("${stem}.c" "${stem}_main.c" PROPERTIES COMPILE_OPTIONS -fno-fast-math)
  endif()
  if("--link-runtime" IN_LIST options)
    target_link_libraries(${target} PRIVATE optgen::runtime)
  endif()
  if(NOT MSVC)
    target_link_libraries(${target} PUBLIC m)
  endif()
  if("--main" IN_LIST options)
    add_executable(${target}_main "${stem}_main.c")
    target_link_libraries(${target}_main PRIVATE ${target})
  endif()
endfunction()

cmake_policy(POP)
