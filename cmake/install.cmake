# What is installed besides the program and the library. Files find each other by relative paths, so the tree may move.
include(CMakePackageConfigHelpers)

function(relative_path result from to)
  file(RELATIVE_PATH path "${from}" "${to}")
  string(REGEX REPLACE "/$" "" path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/optgen)
set(system "${CMAKE_SYSTEM_NAME} ${CMAKE_SYSTEM_PROCESSOR}")
relative_path(package_to_bin ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/optgen ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(cmake/optgen-config.cmake.in package/optgen-config.cmake @ONLY)
# A 64-bit host's package must serve a 32-bit target.
write_basic_package_version_file(package/optgen-config-version.cmake VERSION ${PROJECT_VERSION}
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/package/optgen-config.cmake ${PROJECT_BINARY_DIR}/package/optgen-config-version.cmake
        cmake/optgen-add-solver.cmake DESTINATION ${package})
install(EXPORT runtime NAMESPACE optgen:: FILE optgen-runtime.cmake DESTINATION ${package})

relative_path(pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
relative_path(prefix_to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
relative_path(prefix_to_lib ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
relative_path(prefix_to_bin ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(cmake/optgen.pc.in package/optgen.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/optgen.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/vim/vimfiles)
install(DIRECTORY editors/optgen.tmbundle DESTINATION ${CMAKE_INSTALL_DATADIR}/optgen)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)

# The program holds copies of these libraries, so their notices go with it where the system has them.
file(READ LICENSE licence)
configure_file(cmake/copyright.in package/copyright @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
foreach(library libtcc-dev libgmp-dev libsuitesparse-dev libcmark-gfm-dev libjansson-dev libutf8proc-dev zlib1g-dev)
  get_filename_component(notice /usr/share/doc/${library}/copyright REALPATH)
  install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${library} OPTIONAL)
endforeach()
