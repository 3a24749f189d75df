// Matrices given as N and their upper triangle: CP-Lib's, and Jena's with N lines of names in between.
#pragma once

#include <iosfwd>

#include "io/listing.hpp"

namespace cledit::detail {

struct TriangleGuess {
  InputFormat format = InputFormat::kDetect;  // kCpLib or kJena, if the text starts like one of them.
  bool fits = false;                          // It has just as many words as that takes.
};

TriangleGuess guess_triangle(const Text& text);

Listing read_triangle(const Text& text, bool has_names, const ReadOptions& options, Notes& notes);
// Without names.
void write_triangle(std::ostream& out, const Instance& instance);

}  // namespace cledit::detail
