# The generator: a library for the tests, and the program around it.
find_program(LEMON lemon REQUIRED)
find_program(RE2C re2c REQUIRED)
find_path(TCC_INCLUDE libtcc.h REQUIRED)
find_path(AMD_INCLUDE amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_path(CMARK_INCLUDE cmark-gfm.h REQUIRED)
find_path(GMP_INCLUDE gmp.h REQUIRED)

# Archives come first: loading shared libraries would take longer than solving a small model.
set(libraries "")
foreach(name tcc amd suitesparseconfig cmark-gfm-extensions cmark-gfm jansson z gmp)
  find_library(LIBRARY_${name} NAMES lib${name}.a ${name} REQUIRED)
  list(APPEND libraries ${LIBRARY_${name}})
endforeach()

# The archives of SuiteSparse 6 and later read OpenMP's clock.
find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(APPEND libraries -Wl,--as-needed ${OpenMP_C_LIBRARIES})
endif()

set(root ${PROJECT_SOURCE_DIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT model_grammar.c model_grammar.h
  COMMAND ${CMAKE_COMMAND} -E rm -f model_grammar.h # Lemon leaves an unchanged header's date alone
  COMMAND ${LEMON} -q -d${made} ${root}/grammar/model_grammar.y
  DEPENDS ${root}/grammar/model_grammar.y)
add_custom_command(OUTPUT tokens.c
  COMMAND ${RE2C} -W -o tokens.c ${root}/grammar/tokens.re
  DEPENDS ${root}/grammar/tokens.re)
set_source_files_properties(${made}/model_grammar.c ${made}/tokens.c PROPERTIES COMPILE_OPTIONS -w)

file(GLOB_RECURSE embedded RELATIVE ${root} CONFIGURE_DEPENDS ${root}/runtime/*.[ch] ${root}/templates/*.[ch]
  ${root}/templates/*.py)
list(JOIN embedded "|" embedded_joined)
list(TRANSFORM embedded PREPEND ${root}/)
add_custom_command(OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DFILES=${embedded_joined} -DOUTPUT=embedded.c
          -P ${CMAKE_CURRENT_SOURCE_DIR}/emit/embed.cmake
  DEPENDS ${embedded} emit/embed.cmake VERBATIM)
set_source_files_properties(${made}/embedded.c PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c ${root}/grammar/*.c)
list(FILTER sources EXCLUDE REGEX "/cli/main.c$|/gen/(describe|weave)/")
add_library(generator STATIC ${sources} model_grammar.c model_grammar.h tokens.c embedded.c)
target_compile_features(generator PUBLIC c_std_11)
target_compile_definitions(generator PUBLIC _XOPEN_SOURCE=700 OPTGEN_VERSION="${PROJECT_VERSION}")
target_include_directories(generator PUBLIC . ${root} ${root}/grammar ${root}/templates/classical ${root}/runtime
  ${root}/templates/quadratic)
target_include_directories(generator SYSTEM PUBLIC ${made} ${TCC_INCLUDE} ${AMD_INCLUDE} ${CMARK_INCLUDE}
  ${GMP_INCLUDE})
find_package(Threads REQUIRED)
target_link_libraries(generator PUBLIC optgen::runtime ${libraries} Threads::Threads ${CMAKE_DL_LIBS} m)

add_executable(optgen cli/main.c)
target_link_libraries(optgen PRIVATE generator)
if(NOT APPLE) # see cli/allocation.c
  target_link_options(optgen PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
endif()
set_target_properties(optgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS optgen)

# The manual's method pages, from the templates that the program holds.
add_executable(weave weave/main.c weave/page.c)
target_link_libraries(weave PRIVATE generator)
add_custom_target(manual COMMAND weave ${PROJECT_BINARY_DIR}/manual COMMENT "Weaving manual/README.md")
install(DIRECTORY ${PROJECT_BINARY_DIR}/manual DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

# The man page and the shells' completions, from the program's help and its table of options.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "Without CMAKE_CROSSCOMPILING_EMULATOR there will be no man page and no completions")
  return()
endif()
add_executable(describe describe/main.c describe/usage.c describe/man_page.c describe/completion.c)
target_link_libraries(describe PRIVATE generator)
set(descriptions optgen.1 optgen.bash _optgen optgen.fish)
add_custom_command(OUTPUT ${descriptions} BYPRODUCTS help.txt
  COMMAND optgen --help > help.txt
  COMMAND describe help.txt
  DEPENDS optgen describe)
add_custom_target(descriptions ALL DEPENDS ${descriptions})
install(FILES ${made}/optgen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/optgen.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME optgen)
install(FILES ${made}/_optgen DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES ${made}/optgen.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
