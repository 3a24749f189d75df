#include "io/text/xml_parser.hpp"

#include <expat.h>
#include <algorithm>
#include <exception>
#include <memory>
#include <string>

namespace cledit::detail {
namespace {

constexpr char kSeparator = '\x1F';
constexpr std::size_t kXmlChunk = std::size_t{1} << 20;

#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
constexpr auto kLineOfParser = XML_GetCurrentLineNumber64;
#else
constexpr auto kLineOfParser = XML_GetCurrentLineNumber;
#endif

struct Session {
  Text text;
  XmlHandler& handler;
  XML_Parser parser;
  std::exception_ptr failure{};

  std::size_t line() const { return text.first_line - 1 + kLineOfParser(parser); }
};

// No exception may pass through the frames of a C library.
template <class Action>
void guarded(void* data, Action action) {
  Session& session = *static_cast<Session*>(data);
  try {
    if (!session.failure) action(session);
  } catch (...) {
    session.failure = std::current_exception();
    XML_StopParser(session.parser, XML_FALSE);
  }
}

void on_open(void* data, const XML_Char* name, const XML_Char** attributes) {
  guarded(data, [&](Session& session) {
    XmlAttributes named;
    for (; *attributes != nullptr; attributes += 2) named.emplace(attributes[0], attributes[1]);
    const std::string_view full = name;
    const std::size_t at = full.rfind(kSeparator);
    const bool has_space = at != std::string_view::npos;
    session.handler.open({has_space ? full.substr(0, at) : "", has_space ? full.substr(at + 1) : full}, named,
                         session.line());
  });
}

void on_close(void* data, const XML_Char* /*name*/) {
  guarded(data, [](Session& session) { session.handler.close(); });
}

void on_characters(void* data, const XML_Char* text, int length) {
  guarded(data, [&](Session& session) {
    session.handler.characters({text, static_cast<std::size_t>(length)});
  });
}

// Leaving such an entity out would change a name or a weight.
void refuse_outside_entity(void* data) {
  guarded(data, [](Session& session) {
    session.text.fail(session.line(), "an entity is defined outside the file, and is never fetched");
  });
}

}  // namespace

void parse_xml(const Text& text, XmlHandler& handler) {
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreateNS("UTF-8", kSeparator), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Session session{text, handler, parser.get()};
  XML_SetUserData(parser.get(), &session);
  XML_SetElementHandler(parser.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser.get(), on_characters);
  XML_SetSkippedEntityHandler(parser.get(), [](void* data, const XML_Char*, int is_parameter) {
    if (is_parameter == 0) refuse_outside_entity(data);
  });
  XML_SetExternalEntityRefHandler(
      parser.get(), [](XML_Parser own, const XML_Char*, const XML_Char*, const XML_Char*, const XML_Char*) {
        refuse_outside_entity(XML_GetUserData(own));
        return int{XML_STATUS_ERROR};
      });
  // Expat itself stops entities that expand to over 8 MiB and a hundred times the file.
  static_assert(XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 204);
  const std::size_t start = std::min(text.content.find_first_not_of(" \t\n"), text.content.size());
  const Text body{text.file, text.content.substr(start),
                  text.first_line + static_cast<std::size_t>(std::count(
                                        text.content.begin(),
                                        text.content.begin() + static_cast<std::ptrdiff_t>(start), '\n'))};
  session.text = body;
  for (std::string_view rest = body.content;; rest.remove_prefix(kXmlChunk)) {
    const bool is_last = rest.size() <= kXmlChunk;
    const XML_Status status = XML_Parse(parser.get(), rest.data(),
                                        static_cast<int>(std::min(rest.size(), kXmlChunk)), is_last ? 1 : 0);
    if (session.failure) std::rethrow_exception(session.failure);
    if (status != XML_STATUS_OK)
      text.fail(session.line(),
                std::string("malformed XML: ") + XML_ErrorString(XML_GetErrorCode(parser.get())));
    if (is_last) return;
  }
}

}  // namespace cledit::detail
