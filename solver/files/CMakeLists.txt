cledit_layer(cledit_files
  SOURCES
    checkpoint.cpp
    in_memory.cpp
    input.cpp
    progress.cpp
    read_options.cpp
    results.cpp
  NEEDS cledit cledit_io)
add_library(cledit::files ALIAS cledit_files)
set_target_properties(cledit_files PROPERTIES EXPORT_NAME files)
