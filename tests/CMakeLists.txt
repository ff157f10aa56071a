# Only the tests use Python, so without it they fail, and the build does not.
find_program(PYTHON python3)

file(GLOB units CONFIGURE_DEPENDS unit/*.c)
foreach(source IN LISTS units)
  get_filename_component(name ${source} NAME_WE)
  add_executable(unit_${name} ${source})
  target_link_libraries(unit_${name} PRIVATE generator)
  add_test(NAME unit_${name} COMMAND unit_${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/unit)
endforeach()

# A generated solver compiles faster so, and runs too briefly to mind the calls.
if(OPTGEN_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL Clang AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  list(APPEND sanitizers -fsanitize-address-outline-instrumentation)
endif()
list(JOIN sanitizers " " sanitizer_words)
file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(source IN LISTS modules)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run_module.py ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
    ENVIRONMENT "OPTGEN_BUILD=${PROJECT_BINARY_DIR};OPTGEN_CC=${CMAKE_C_COMPILER};OPTGEN_SANITIZERS=${sanitizer_words};ASAN_OPTIONS=handle_sigill=1")
endforeach()
set_tests_properties(test_targets test_classical_targets test_embedded test_quadratic test_sensitivities test_generated
  test_classical_generated test_install PROPERTIES COST 100) # the longest start first

add_executable(dump_graph bench/dump_graph.c)
target_link_libraries(dump_graph PRIVATE generator)
add_subdirectory(fuzz)
