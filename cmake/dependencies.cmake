# Finds every library that this build needs, and names all that are missing in one message.
# Their Debian packages also go to the file missing-packages in the build folder, for ./run to install.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_QUIET ON)

set(missing_libraries "")
set(missing_packages "")
# Notes a library as missing unless the condition that follows its two names holds.
macro(cledit_require what package)
  if(NOT (${ARGN}))
    list(APPEND missing_libraries "${what}")
    list(APPEND missing_packages ${package})
  endif()
endmacro()

# Where a static library lies beside the shared one that `variable` names, by a target or a path, this build links
# that instead. What is installed still names the shared one, which fits into any consumer.
function(cledit_prefer_static variable)
  set(shared ${${variable}})
  if(TARGET ${shared})
    get_target_property(shared ${shared} LOCATION)
  endif()
  cmake_path(REPLACE_EXTENSION shared .a OUTPUT_VARIABLE static)
  if(NOT EXISTS ${static})
    return()
  endif()
  if(CLEDIT_BUILD_PYTHON AND NOT APPLE) # A Python module takes only position-independent code.
    string(MAKE_C_IDENTIFIER "CLEDIT_FITS_A_MODULE${static}" fits)
    set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--exclude-libs,ALL,--whole-archive,${static},--no-whole-archive)
    check_cxx_source_compiles("" ${fits})
    if(NOT ${fits})
      return()
    endif()
  endif()
  set(${variable} $<BUILD_INTERFACE:${static}> $<INSTALL_INTERFACE:${${variable}}> PARENT_SCOPE)
endfunction()

if(CLEDIT_STATIC)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()

# The compiler of a conda environment has a C library of its own, which the system's libraries may not fit. Its own
# environment goes first, wherever pkg-config points.
cmake_path(SET conda_prefix NORMALIZE ${CMAKE_CXX_COMPILER}/../..)
if(NOT EXISTS ${conda_prefix}/conda-meta)
  set(conda_prefix "")
endif()
list(APPEND CMAKE_PREFIX_PATH ${conda_prefix})

find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG QUIET)
cledit_require("the Boost headers (1.74 or later)" libboost-graph-dev Boost_FOUND)

if(CLEDIT_BUILD_CLI)
  if(CLEDIT_STATIC OR CLEDIT_PREFER_STATIC)
    set(Boost_USE_STATIC_LIBS ON)
    find_package(Boost 1.74 CONFIG QUIET COMPONENTS program_options)
    unset(Boost_USE_STATIC_LIBS)
  endif()
  if(NOT CLEDIT_STATIC AND NOT TARGET Boost::program_options)
    find_package(Boost 1.74 CONFIG QUIET COMPONENTS program_options)
  endif()
  cledit_require(Boost.Program_options libboost-program-options-dev TARGET Boost::program_options)
endif()

if(CLEDIT_HAS_FILES)
  find_package(EXPAT 2.4 QUIET)
  cledit_require("Expat (2.4 or later)" libexpat1-dev EXPAT_FOUND)
  find_package(ZLIB QUIET)
  cledit_require(zlib zlib1g-dev ZLIB_FOUND)
  find_package(nlohmann_json 3.9 QUIET)
  cledit_require("nlohmann/json (3.9 or later)" nlohmann-json3-dev nlohmann_json_FOUND)
  find_library(UTF8PROC_LIBRARY utf8proc)
  find_path(UTF8PROC_HEADERS utf8proc.h)
  cledit_require(utf8proc libutf8proc-dev UTF8PROC_LIBRARY AND UTF8PROC_HEADERS)
endif()

if(CLEDIT_BUILD_PYTHON)
  find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
  cledit_require("Python (3.11 or later) with its headers" python3-dev Python_FOUND)
endif()

if(CLEDIT_BUILD_TESTS)
  find_package(GTest CONFIG QUIET)
  cledit_require("GoogleTest with GoogleMock" libgmock-dev TARGET GTest::gmock_main)
endif()

if(CLEDIT_BUILD_BENCHMARKS)
  find_package(benchmark QUIET)
  cledit_require("Google Benchmark" libbenchmark-dev benchmark_FOUND)
endif()

file(REMOVE ${PROJECT_BINARY_DIR}/missing-packages)
if(missing_packages)
  list(JOIN missing_libraries ", " libraries)
  list(JOIN missing_packages " " packages)
  file(WRITE ${PROJECT_BINARY_DIR}/missing-packages "${packages}\n")
  message(FATAL_ERROR "cledit needs ${libraries}.\nOn Debian or Ubuntu: sudo apt install ${packages}\n"
                      "Elsewhere, or without root, use the conda environment of environment.yml.")
endif()

if(CLEDIT_BUILD_CLI)
  set(CMAKE_REQUIRED_LIBRARIES Boost::program_options)
  check_cxx_source_compiles("#include <boost/program_options/options_description.hpp>
    int main() { boost::program_options::options_description(\"\"); }" CLEDIT_BOOST_LINKS)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(NOT CLEDIT_BOOST_LINKS)
    unset(CLEDIT_BOOST_LINKS CACHE)
    message(FATAL_ERROR "The Boost.Program_options of ${Boost_DIR} does not link with this compiler and its standard "
                        "library: scripts/build-boost makes one that does.")
  endif()
endif()

# What io/ links and includes.
if(CLEDIT_HAS_FILES)
  set(io_libraries "")
  foreach(library EXPAT::EXPAT ZLIB::ZLIB ${UTF8PROC_LIBRARY})
    if(CLEDIT_PREFER_STATIC)
      cledit_prefer_static(library)
    endif()
    list(APPEND io_libraries ${library})
  endforeach()
  set(io_headers ${EXPAT_INCLUDE_DIRS} ${ZLIB_INCLUDE_DIRS} ${UTF8PROC_HEADERS})

  # glibc has iconv built in, but the folder of another library's headers may bring the iconv.h of libiconv.
  set(CMAKE_REQUIRED_INCLUDES ${Boost_INCLUDE_DIRS} ${io_headers})
  check_cxx_source_compiles("#include <iconv.h>\nint main() { iconv_open(\"\", \"\"); }" Iconv_IS_BUILT_IN)
  unset(CMAKE_REQUIRED_INCLUDES)
  find_package(Iconv REQUIRED)
  if(NOT Iconv_IS_BUILT_IN)
    list(APPEND io_libraries ${Iconv_LIBRARIES})
    list(APPEND io_headers ${Iconv_INCLUDE_DIRS})
  endif()
endif()
