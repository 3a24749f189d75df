execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_STRIP_TRAILING_WHITESPACE OUTPUT_VARIABLE nanobind_ROOT)
find_package(nanobind CONFIG REQUIRED)

# The warnings are for our code, not for nanobind's.
get_directory_property(our_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
# STABLE_ABI has an effect only in a wheel that asks for it, as scripts/release does.
nanobind_add_module(_native STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS native.cpp)
target_compile_options(_native PRIVATE ${our_options})
target_include_directories(_native PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(_native PRIVATE cledit::files)
if(NOT APPLE) # The static libraries stay private, so that they cannot clash with Python's own Expat or zlib.
  target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  install(TARGETS _native DESTINATION cledit COMPONENT python)
  install(TARGETS cledit_cli DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
else()
  # The build folder's python/ then holds the whole package.
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY cledit)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cledit/*.py)
  foreach(source IN LISTS sources)
    configure_file(${source} ${source} COPYONLY)
  endforeach()
endif()
