#include "io/text/look_alikes.hpp"

#include <utf8proc.h>
#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "kernel/instance/decimal.hpp"

namespace cledit::detail {
namespace {

// Empty for a name that has no other spelling. Version numbers such as 1.1 and 1.10 differ, so only whole
// numbers count.
std::string plainest_number(const std::string& name) {
  if (name.size() > 40 || name.find_first_not_of("0123456789.eE+-") != std::string::npos) return "";
  const std::optional<Decimal> number = Decimal::parse(name);
  return number && number->exponent >= 0 && !number->is_infinite() && !number->rounded ? number->text() : "";
}

std::string composed(const std::string& name) {
  if (std::all_of(name.begin(), name.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; }))
    return "";
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> text(
      utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), std::free);
  return text ? reinterpret_cast<const char*>(text.get()) : "";
}

std::optional<Pair> find_alike(const Names& names, std::string (*plainest)(const std::string&)) {
  std::map<std::string, Vertex> odd;
  for (Vertex v = 0; v < names.size(); ++v) {
    const std::string name = names[v];
    const std::string plain = plainest(name);
    if (plain.empty() || plain == name) continue;
    const Vertex other = names.find(plain).value_or(odd.try_emplace(plain, v).first->second);
    if (other != v) return Pair{other, v};
  }
  return std::nullopt;
}

}  // namespace

void warn_of_look_alikes(const Names& names, Notes& notes) {
  if (names.is_numbered()) return;
  if (const std::optional<Pair> pair = find_alike(names, plainest_number))
    notes.warn("the names " + shown(names[pair->u]) + " and " + shown(names[pair->v]) +
               " are two vertices; if they mean one, write the ids alike, as whole numbers");
  if (const std::optional<Pair> pair = find_alike(names, composed))
    notes.warn("two Unicode spellings of " + shown(names[pair->u]) +
               " are two vertices; if they mean one, normalise the file to NFC");
}

}  // namespace cledit::detail
