// A checkpoint on disk: a line with its format version, the content (solver/checkpoint.hpp), and a CRC-32 of
// both.
#pragma once

#include <istream>
#include <memory>
#include <string>

#include "io/text/output_file.hpp"

namespace cledit::detail {

void write_checkpoint_file(std::ostream& out, const OutputFile::Writer& write_content);

// A stream at the start of the content, or nothing if there is no such file. Throws FileError unless the file
// is a whole checkpoint of a known version.
std::unique_ptr<std::istream> open_checkpoint_file(const std::string& path);

}  // namespace cledit::detail
