# Stops with the Debian package to install, unless the variable `found` is true.
function(require_package found what package)
  if(NOT ${found})
    message(FATAL_ERROR "cledit needs ${what}. On Debian or Ubuntu: sudo apt install ${package}")
  endif()
endfunction()
