// For each input format, a test that recognises it and a reader. Its source file describes the format.
#pragma once

#include <iosfwd>

#include "io/listing.hpp"

namespace cledit::detail {

bool is_blast(const Text& text, const ReadOptions& options);
// A pair gets the bit score of its best hit in either direction, or under --values e-value the least e-value.
Listing read_blast(const Text& text, const ReadOptions& options, Notes& notes);

bool is_dimacs(const Text& text);
Listing read_dimacs(const Text& text, const ReadOptions& options, Notes& notes);

// Whether the first line is KONECT's "% bip", which says that each column has ids of its own.
bool is_bipartite_by_konect(const Text& text);
Listing read_edge_list(const Text& text, const ReadOptions& options, Notes& notes);

// Throws a FileError that names the format, and says how to convert it.
void refuse_foreign_format(const Text& text);

bool is_gml(const Text& text);
// Weights come from the edge attribute "weight" or else "value", or from the one that options.columns names.
Listing read_gml(const Text& text, const ReadOptions& options, Notes& notes);

bool is_graphml(const Text& text);
// Weights come from the edge attribute "weight", or from the one that options.columns names.
Listing read_graphml(const Text& text, const ReadOptions& options, Notes& notes);

bool is_matrix_market(const Text& text);
Listing read_matrix_market(const Text& text, const ReadOptions& options, Notes& notes);

bool is_mcl(const Text& text);
Listing read_mcl(const Text& text, const ReadOptions& options, Notes& notes);

// A damaged PHYLIP matrix counts too.
bool is_phylip(const Text& text);
Listing read_phylip(const Text& text, const ReadOptions& options, Notes& notes);

bool is_square_matrix(const Text& text, const ReadOptions& options);
Listing read_square_matrix(const Text& text, const ReadOptions& options, Notes& notes);

struct TriangleGuess {
  InputFormat format = InputFormat::kDetect;  // kCpLib or kJena, if the text starts like one of them.
  bool fits = false;                          // It has just as many words as that takes.
};
TriangleGuess guess_triangle(const Text& text);
Listing read_triangle(const Text& text, bool has_names, const ReadOptions& options, Notes& notes);
// The matrix has no names.
void write_triangle(std::ostream& out, const Instance& instance);

// Nothing marks the format, so this asks that all counts fit, and that each edge is listed from both ends.
bool is_metis(const Text& text);
Listing read_metis(const Text& text, const ReadOptions& options, Notes& notes);

bool is_networkx(const Text& text);
Listing read_networkx(const Text& text, const ReadOptions& options, Notes& notes);

bool is_pace(const Text& text);
Listing read_pace(const Text& text, const ReadOptions& options, Notes& notes);
// Writes the edges, whatever they weigh.
void write_pace(std::ostream& out, const Graph& graph);

bool is_pajek(const Text& text);
Listing read_pajek(const Text& text, const ReadOptions& options, Notes& notes);

bool is_sif(const Text& text, const ReadOptions& options);
// Every relation is an edge of weight 1, unless all relations are 1 or -1, which are then the weights.
Listing read_sif(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
