find_package(EXPAT 2.4 QUIET)
require_package(EXPAT_FOUND "expat.h, 2.4 or later" libexpat1-dev)
find_package(ZLIB QUIET)
require_package(ZLIB_FOUND zlib.h zlib1g-dev)
if(SKBUILD)
  find_library(UTF8PROC_LIBRARY libutf8proc.a)
endif()
find_library(UTF8PROC_LIBRARY utf8proc)
find_path(UTF8PROC_HEADERS utf8proc.h)
require_package(UTF8PROC_HEADERS utf8proc.h libutf8proc-dev)
find_package(nlohmann_json 3.9 QUIET)
require_package(nlohmann_json_FOUND nlohmann/json.hpp nlohmann-json3-dev)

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
    results/checkpoint_file.cpp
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
  PRIVATE EXPAT::EXPAT ZLIB::ZLIB ${UTF8PROC_LIBRARY} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(cledit_io PRIVATE ZLIB_CONST)
target_include_directories(cledit_io PRIVATE ${UTF8PROC_HEADERS})
