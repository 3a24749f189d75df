// Text inside XML.
#pragma once

#include <boost/algorithm/string/replace.hpp>
#include <string>
#include <string_view>

namespace cledit::detail {

// For content and for attributes, in which a parser would turn a bare tab or line end into a space.
inline std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\t':
        escaped += "&#9;";
        break;
      case '\n':
        escaped += "&#10;";
        break;
      case '\r':
        escaped += "&#13;";
        break;
      default:
        escaped += c;
    }
  }
  // XML has no way to write these two.
  boost::replace_all(escaped, "\xEF\xBF\xBE", "\\uFFFE");
  boost::replace_all(escaped, "\xEF\xBF\xBF", "\\uFFFF");
  return escaped;
}

}  // namespace cledit::detail
