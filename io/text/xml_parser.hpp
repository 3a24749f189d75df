// Expat, behind an interface that may throw.
#pragma once

#include <map>
#include <string_view>

#include "io/text/text.hpp"

namespace cledit::detail {

struct XmlName {
  std::string_view space;  // The URI of its namespace, or empty.
  std::string_view local;
};

// The attributes without a prefix.
using XmlAttributes = std::map<std::string_view, std::string_view>;

// What its methods throw ends the parse, and reaches the caller.
class XmlHandler {
 public:
  XmlHandler() = default;
  XmlHandler(const XmlHandler&) = delete;
  XmlHandler& operator=(const XmlHandler&) = delete;
  virtual ~XmlHandler() = default;

  virtual void open(XmlName name, const XmlAttributes& attributes, std::size_t line) = 0;
  virtual void close() = 0;
  virtual void characters(std::string_view text) = 0;
};

// Fetches nothing, and limits how far entities expand. The text is UTF-8, whatever it declares. Throws
// FileError.
void parse_xml(const Text& text, XmlHandler& handler);

}  // namespace cledit::detail
