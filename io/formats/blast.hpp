// The table of 12 columns that BLAST, DIAMOND and MMseqs2 write: query, subject, identity, length,
// mismatches, gaps, two starts and two ends, e-value and bit score.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_blast(const Text& text, const ReadOptions& options);

// A pair gets the bit score of its best hit in either direction, or under --values e-value the least e-value.
Listing read_blast(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
