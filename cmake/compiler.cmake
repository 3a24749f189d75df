# What the compiler and its standard library must have, and the flags of every file.
include(CheckCXXSourceCompiles)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12)
  message(FATAL_ERROR "cledit needs g++ 12 or later, and this is ${CMAKE_CXX_COMPILER_VERSION}: "
                      "name a newer one in CXX, or use the conda environment of environment.yml.")
endif()

# Stops unless the standard library compiles `statement`.
function(cledit_require_feature feature header statement versions)
  set(CMAKE_REQUIRED_QUIET ON)
  check_cxx_source_compiles("#include <${header}>\nint main() { ${statement}; }" CLEDIT_HAS_${header})
  if(NOT CLEDIT_HAS_${header})
    unset(CLEDIT_HAS_${header} CACHE)
    message(FATAL_ERROR "This standard library lacks ${feature}, which comes with ${versions}.")
  endif()
endfunction()

cledit_require_feature(std::stop_token stop_token "std::stop_source().get_token()" "libc++ 20 and libstdc++ 10")
cledit_require_feature("std::to_chars for double" charconv "char text[32]; std::to_chars(text, text + 32, 0.5)"
                       "libc++ 14, libstdc++ 11 and macOS 13.3")

# The floating-point flags let loops vectorise. They change no result, and no proof rests on floats.
add_compile_options(-Wall -Wextra -Wconversion -fopenmp-simd -fno-math-errno -fno-trapping-math)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O3) # A parent project without a build type still wants a fast solver.
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # g++ 12 warns falsely inside its own std::string.
endif()
if(CLEDIT_WERROR)
  add_compile_options(-Werror)
endif()
if(CLEDIT_SANITIZE)
  add_compile_options(-fsanitize=${CLEDIT_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -UNDEBUG)
  add_link_options(-fsanitize=${CLEDIT_SANITIZE})
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>) # A loop with checks in it cannot be vectorised.
endif()
if(CLEDIT_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
