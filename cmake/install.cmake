# What `cmake --install` delivers. The installed tree can be moved as a whole.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Dependencies outside the system's folders, as on a cluster, stay within reach.
set_target_properties(polyakov PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS polyakov EXPORT polyakov INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/polyakov TYPE INCLUDE)
install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/polyakov)

set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/polyakov)
install(DIRECTORY docs DESTINATION ${doc_folder})
install(FILES README.md CITATION.cff LICENSE DESTINATION ${doc_folder} OPTIONAL)

if(POLYAKOV_PROGRAM)
  file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(polyakov_cli PROPERTIES
    INSTALL_RPATH "$ORIGIN/${program_to_library}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS polyakov_cli EXPORT polyakov)

  # The program describes itself, so neither file can go stale.
  function(polyakov_install_manual format folder name)
    set(file ${PROJECT_BINARY_DIR}/manual.${format})
    install(CODE "execute_process(COMMAND \"$<TARGET_FILE:polyakov_cli>\" manual --format ${format}
                                  OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${file} DESTINATION ${folder} RENAME ${name})
  endfunction()
  polyakov_install_manual(man ${CMAKE_INSTALL_MANDIR}/man1 polyakov.1)
  polyakov_install_manual(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions polyakov)
endif()

# The library has no public dependency, so the package only loads its targets.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/polyakov)
install(EXPORT polyakov NAMESPACE polyakov:: FILE polyakov-targets.cmake
        DESTINATION ${package_folder})
file(WRITE ${PROJECT_BINARY_DIR}/package/polyakov-config.cmake
     [[include("${CMAKE_CURRENT_LIST_DIR}/polyakov-targets.cmake")]] "\n")
write_basic_package_version_file(package/polyakov-config-version.cmake
                                 COMPATIBILITY SameMinorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
