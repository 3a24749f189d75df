find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS graph iostreams)
find_package(nlohmann_json 3.9 REQUIRED)

cledit_layer(cledit_io
  SOURCES
    constraints.cpp
    document.cpp
    dot.cpp
    edge_list.cpp
    encoding.cpp
    graphml.cpp
    ilp.cpp
    input_file.cpp
    json.cpp
    kernel_file.cpp
    names.cpp
    output_file.cpp
    pace.cpp
    plot.cpp
    rows.cpp
    sif.cpp
    solution_file.cpp
    square_matrix.cpp
    table_layout.cpp
    text.cpp
    triangle.cpp
    weight_reader.cpp
  NEEDS cledit_kernel)
target_link_libraries(cledit_io PRIVATE Boost::graph Boost::iostreams nlohmann_json::nlohmann_json)
if(CLEDIT_STATIC)
  find_package(ZLIB REQUIRED)
  target_link_libraries(cledit_io PRIVATE ZLIB::ZLIB)
endif()
