// The input formats, and how they are told apart.
#pragma once

#include <span>
#include <string_view>

#include "io/listing.hpp"

namespace cledit::detail {

struct Format {
  // The options that only some formats have a use for.
  enum Use : unsigned {
    kDelimiter = 1,
    kNumbers = 2,
    kHeader = 4,
    kColumns = 8,
    kNames = 16,
    kComments = 32,
    kDuplicates = 64,
    kSign = 128,
    kIds = 256
  };

  InputFormat id;
  std::string_view name;  // For --format.
  Listing (*read)(const Text& text, const ReadOptions& options, Notes& notes);
  unsigned uses;
};

std::span<const Format> input_formats();

// The one that the options name, or else the one that the content shows. Throws FileError if it has no use
// for an option that is given.
const Format& choose_format(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
