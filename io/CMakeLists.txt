find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS graph iostreams)
find_package(nlohmann_json 3.9 REQUIRED)

cledit_layer(cledit_io
  SOURCES
    document.cpp
    formats/constraints.cpp
    formats/dimacs.cpp
    formats/edge_list.cpp
    formats/gml.cpp
    formats/graphml.cpp
    formats/matrix_market.cpp
    formats/metis.cpp
    formats/networkx.cpp
    formats/pace.cpp
    formats/pajek.cpp
    formats/sif.cpp
    formats/square_matrix.cpp
    formats/triangle.cpp
    results/dot.cpp
    results/ilp.cpp
    results/json.cpp
    results/kernel_file.cpp
    results/plot.cpp
    results/solution_file.cpp
    tables/attributes.cpp
    tables/headings.cpp
    tables/rows.cpp
    tables/table_layout.cpp
    tables/weight_reader.cpp
    text/encoding.cpp
    text/input_file.cpp
    text/names.cpp
    text/output_file.cpp
    text/text.cpp
    weighing.cpp
  NEEDS cledit_kernel)
target_link_libraries(cledit_io PRIVATE Boost::graph Boost::iostreams nlohmann_json::nlohmann_json)
if(CLEDIT_STATIC)
  find_package(ZLIB REQUIRED)
  target_link_libraries(cledit_io PRIVATE ZLIB::ZLIB)
endif()
