// The commands and their options, as the help shows them.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <span>
#include <string_view>

#include "solver/cli/arguments.hpp"

namespace cledit::detail::cli {

struct Usage {
  Command command;
  std::string_view name;
  std::string_view operands;
  std::vector<std::size_t> file_counts;
  std::string_view text;
};

// The first is the default.
std::span<const Usage> usages();
boost::program_options::options_description options_of(Command command);
std::string help_for(const Usage& usage);

}  // namespace cledit::detail::cli
