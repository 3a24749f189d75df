find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS iostreams)
find_package(EXPAT 2.4 REQUIRED)
find_package(ZLIB REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

cledit_layer(cledit_io
  SOURCES
    document.cpp
    format_table.cpp
    formats/blast.cpp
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
    formats/phylip.cpp
    formats/sif.cpp
    formats/square_matrix.cpp
    formats/triangle.cpp
    results/dot.cpp
    results/graphml_output.cpp
    results/ilp.cpp
    results/json.cpp
    results/kernel_file.cpp
    results/plot.cpp
    results/solution_file.cpp
    results/sweep.cpp
    tables/attributes.cpp
    tables/columns.cpp
    tables/count_line.cpp
    tables/headings.cpp
    tables/matrix_layout.cpp
    tables/rows.cpp
    tables/sample.cpp
    tables/table_layout.cpp
    tables/weight_reader.cpp
    text/encoding.cpp
    text/input_file.cpp
    text/look_alikes.cpp
    text/names.cpp
    text/output_file.cpp
    text/text.cpp
    text/xml_parser.cpp
    weighing.cpp
  NEEDS cledit_kernel)
target_link_libraries(cledit_io
  PRIVATE Boost::iostreams EXPAT::EXPAT ZLIB::ZLIB ${UTF8PROC_LIBRARY} nlohmann_json::nlohmann_json)
target_compile_definitions(cledit_io PRIVATE ZLIB_CONST)
