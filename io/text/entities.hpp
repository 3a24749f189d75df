// The character entities of HTML 4, which GML uses.
#pragma once

#include <optional>
#include <string_view>

namespace cledit::detail {

// Of the text between & and ;, such as "eacute", "#233" or "#xE9".
std::optional<char32_t> entity_value(std::string_view name);

}  // namespace cledit::detail
