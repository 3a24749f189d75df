#include "io/text/encoding.hpp"

#include <iconv.h>
#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <iterator>
#include <memory>
#include <type_traits>

namespace cledit::detail {
namespace {

using namespace std::string_view_literals;
namespace utf = boost::locale::utf;

// Bytes 0x80 to 0x9F; the others are their own code points.
constexpr std::u16string_view kWindows1252 = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
constexpr char kDosEndOfFile = '\x1A';

struct Layout {
  std::size_t width = 1;
  bool big_endian = false;
};

// Without a byte-order mark, UTF-16 shows in the zero halves of its digits and separators.
Layout layout_of(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (start.starts_with("\xFF\xFE")) return {2, false};
  if (start.starts_with("\xFE\xFF")) return {2, true};
  start = start.substr(0, 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1U : 0U;
  const bool is_wide = std::min(zeros[0], zeros[1]) == 0 && 5 * (zeros[0] + zeros[1]) > start.size();
  return is_wide ? Layout{2, zeros[0] > 0} : Layout{};
}

bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n' && c != '\r'; }

std::size_t line_after(std::string_view before) {
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

void refuse_controls(std::string_view file, std::string_view text) {
  if (text.ends_with(kDosEndOfFile)) text.remove_suffix(1);
  // Without an early exit the loop vectorises.
  unsigned char found = 0;
  for (const char c : text) found |= static_cast<unsigned char>(is_control(c));
  if (found == 0) return;
  const auto at = static_cast<std::size_t>(std::find_if(text.begin(), text.end(), is_control) - text.begin());
  throw FileError(
      file, line_after(text.substr(0, at)),
      "this is binary data, not text: it holds the control character " + std::to_string(text[at]));
}

template <class Unit>
std::string from_wide(std::string_view file, std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(std::uint32_t{static_cast<unsigned char>(bytes[i])} << (8 * place));
  }
  std::string text;
  bool is_valid = true;
  for (auto next = units.cbegin(); is_valid && next != units.cend();) {
    const utf::code_point point = utf::utf_traits<Unit>::decode(next, units.cend());
    is_valid = utf::is_valid_codepoint(point);
    if (is_valid) utf::utf_traits<char>::encode(point, std::back_inserter(text));
  }
  if (!is_valid || bytes.size() % sizeof(Unit) != 0) {
    throw FileError(file, line_after(text),
                    "the UTF-" + std::to_string(8 * sizeof(Unit)) + " text is damaged or cut off");
  }
  return text;
}

// Each byte that is not part of a UTF-8 character is taken as Windows-1252.
std::string from_narrow(std::string_view file, std::string bytes, Notes& notes) {
  std::string text;
  auto copied = bytes.cbegin();
  for (auto next = copied; next != bytes.cend();) {
    next = std::find_if(next, bytes.cend(), [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
    if (next == bytes.cend()) break;
    const auto start = next;
    if (utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, bytes.cend()))) continue;
    text.append(copied, start);
    if (bytes.starts_with("\xEF\xBB\xBF"))
      throw FileError(file, line_after(text), "the UTF-8 text is damaged");
    const auto byte = static_cast<unsigned char>(*start);
    utf::utf_traits<char>::encode(byte < 0xA0 ? kWindows1252[byte - 0x80U] : byte, std::back_inserter(text));
    copied = next = start + 1;
  }
  if (text.empty()) return bytes;
  notes.add(std::string(file) + " is not UTF-8, and was read as Windows-1252");
  return text.append(copied, bytes.cend());
}

// From the declaration that an XML file may start with.
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  bytes = bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
  const std::size_t open = bytes.find_first_of("\"'", std::min(bytes.find("encoding"), bytes.size()));
  if (open == std::string_view::npos) return "";
  const std::string name = lowered(bytes.substr(open + 1, bytes.find(bytes[open], open + 1) - open - 1));
  // A file that was read this far as single bytes is in no wider UTF, whatever it says.
  return name.starts_with("utf") || name.ends_with("ascii") ? "" : name;
}

std::string from_declared(std::string_view file, std::string bytes, const std::string& encoding) {
  const bool is_name =
      encoding.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") == std::string::npos;
  const auto opened = is_name ? ::iconv_open("UTF-8", encoding.c_str()) : iconv_t{};
  if (!is_name || reinterpret_cast<std::intptr_t>(opened) == -1)
    throw FileError(file, 1, "the encoding " + shown(encoding) + " is unknown; save the file as UTF-8");
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> closer(opened, ::iconv_close);
  std::string text(4 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  ::iconv(opened, &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  if (in_left > 0)
    throw FileError(file, line_after(text),
                    "the text is not in the encoding " + shown(encoding) + " that it declares");
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

void refuse_binary(std::string_view file, std::string_view start) {
  if (start.starts_with("PK\3\4") || start.starts_with("\xD0\xCF\x11\xE0")) {
    throw FileError(file, 1,
                    "this is a workbook or an archive, not text; save the sheet as CSV, or unpack it");
  }
  if (start.starts_with("\xFD\x37zXZ") || start.starts_with("\x28\xB5\x2F\xFD") ||
      start.starts_with("BZh91AY")) {
    throw FileError(file, 1, "only gzip compression is read; unpack the file first");
  }
  if ((start.starts_with("PAR1") && start.size() > 4 && is_control(start[4])) ||
      start.starts_with("ARROW1\0"sv)) {
    throw FileError(file, 1,
                    std::string("this is ") + (start[0] == 'P' ? "a Parquet" : "an Arrow") +
                        " file, not text; save it as CSV, or give its table to cledit.solve in Python");
  }
  if (layout_of(start).width == 1) refuse_controls(file, start);
}

std::string decode(std::string_view file, std::string bytes, Notes& notes) {
  refuse_binary(file, std::string_view(bytes).substr(0, 4096));
  const Layout layout = layout_of(bytes);
  const std::string declared = declared_encoding(bytes);
  std::string text = !declared.empty()   ? from_declared(file, std::move(bytes), declared)
                     : layout.width == 1 ? from_narrow(file, std::move(bytes), notes)
                     : layout.width == 2 ? from_wide<char16_t>(file, bytes, layout.big_endian)
                                         : from_wide<char32_t>(file, bytes, layout.big_endian);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  unify_line_ends(text);
  refuse_controls(file, text);
  if (text.ends_with(kDosEndOfFile)) text.pop_back();
  return text;
}

}  // namespace cledit::detail
