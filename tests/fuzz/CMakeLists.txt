# `replay` runs saved inputs in any build; `fuzz` searches for new ones, with Clang's libFuzzer.
add_library(fuzz_targets OBJECT targets.c)
target_compile_definitions(fuzz_targets PRIVATE FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(fuzz_targets PUBLIC generator)
add_library(fuzz_entry OBJECT libfuzzer.c)
target_link_libraries(fuzz_entry PUBLIC generator)

add_executable(replay replay.c)
target_link_libraries(replay PRIVATE fuzz_targets)
if(OPTGEN_FUZZ)
  add_executable(fuzz)
  target_link_libraries(fuzz PRIVATE fuzz_entry fuzz_targets)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
