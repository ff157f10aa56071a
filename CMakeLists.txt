cmake_minimum_required(VERSION 3.18)
project(optgen VERSION 0.1.0 LANGUAGES C)

option(OPTGEN_STRICT "Treat warnings as errors" OFF)
option(OPTGEN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(OPTGEN_TESTS "Build the tests" ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2") # assertions stay
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wformat=2
                    -Wno-missing-field-initializers -pedantic)
if(OPTGEN_STRICT)
  add_compile_options(-Werror)
endif()
if(OPTGEN_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -g -O1)
  add_link_options(${sanitizers})
endif()

# The runtime: what solvers written with --link-runtime link with, and what `optgen solve` runs.
file(GLOB_RECURSE runtime_sources CONFIGURE_DEPENDS runtime/*.c templates/nonlinear/*.c)
file(GLOB runtime_headers CONFIGURE_DEPENDS runtime/*.h)
list(APPEND runtime_headers ${PROJECT_SOURCE_DIR}/templates/nonlinear/ipm/ipm.h)
add_library(runtime OBJECT ${runtime_sources})
set_target_properties(runtime PROPERTIES C_STANDARD 99 POSITION_INDEPENDENT_CODE ON)
target_include_directories(runtime PUBLIC runtime)
target_compile_options(runtime PRIVATE -fno-math-errno -fno-semantic-interposition)
target_link_libraries(runtime PUBLIC m)
foreach(kind SHARED STATIC)
  string(TOLOWER runtime_${kind} library)
  add_library(${library} ${kind})
  target_link_libraries(${library} PRIVATE runtime)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME optgen VERSION ${PROJECT_VERSION} SOVERSION 0)
endforeach()
foreach(header IN LISTS runtime_headers)
  get_filename_component(name ${header} NAME)
  configure_file(${header} include/optgen/${name} COPYONLY)
endforeach()

# The interface templates are only ever spliced, but must compile as they stand.
add_library(interface_templates OBJECT templates/interface/solver.c templates/interface/main.c)
set_target_properties(interface_templates PROPERTIES C_STANDARD 99)
target_include_directories(interface_templates PRIVATE runtime templates/nonlinear/ipm)

add_subdirectory(gen)

install(TARGETS optgen runtime_shared runtime_static)
install(FILES ${runtime_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/optgen)

if(OPTGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
