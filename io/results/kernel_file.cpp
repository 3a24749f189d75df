#include "io/results/kernel_file.hpp"

#include <algorithm>
#include <ostream>

#include "io/document.hpp"
#include "io/formats/formats.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kNamesPerLine = 20;
constexpr std::array<std::pair<Lifting::Kind, std::string_view>, 3> kSteps{
    {{Lifting::Kind::kMerge, "merge"},
     {Lifting::Kind::kCluster, "cluster"},
     {Lifting::Kind::kPendant, "pendant"}}};

void write_line(std::ostream& out, std::string_view word, std::span<const Vertex> vertices) {
  out << "c " << word;
  for (const Vertex v : vertices) out << ' ' << v + 1;
  out << '\n';
}

std::vector<Vertex> read_vertices(std::string_view line, const Names& numbers, const Lines& lines) {
  std::vector<Vertex> vertices;
  do {
    const std::string_view word = take_word(line);
    const std::optional<Vertex> v = numbers.find(word);
    if (!v) lines.fail("the input has no vertex " + shown(word));
    vertices.push_back(*v);
  } while (!line.empty());
  return vertices;
}

// Up to "c end".
void read_lifting(Lines& lines, Kernelization& kernel) {
  const Names numbers = Names::numbered(kernel.input_size);
  for (std::string_view line; (line = lines.next()) != "c end";) {
    if (is_comment(line)) continue;
    if (take_word(line) != "c") lines.fail("the lines for lifting end without 'c end'");
    const std::string_view word = take_word(line);
    const auto* const step =
        std::find_if(kSteps.begin(), kSteps.end(), [&](const auto& known) { return known.second == word; });
    if (step != kSteps.end()) kernel.lifting.push(step->first, read_vertices(line, numbers, lines));
    if (word != "vertices") continue;
    for (const Vertex v : read_vertices(line, numbers, lines)) kernel.names.push_back(v);
  }
}

}  // namespace

void write_kernel(std::ostream& out, const Kernelization& kernel, bool unweighted) {
  out << kernel.offset.text() << '\n'
      << kKernelMarker << "1\nc input " << kernel.input_size << ' ' << kernel.input_fingerprint << '\n';
  for (std::size_t i = 0; i < kernel.names.size(); i += kNamesPerLine) {
    write_line(out, "vertices",
               std::span(kernel.names).subspan(i, std::min(kNamesPerLine, kernel.names.size() - i)));
  }
  for (std::size_t i = 0; i < kernel.lifting.size(); ++i) {
    const Lifting::Step step = kernel.lifting[i];
    const auto* const known = std::find_if(kSteps.begin(), kSteps.end(),
                                           [&](const auto& entry) { return entry.first == step.kind; });
    // A vertex that no line names is a cluster of its own.
    if (step.members.size() > 1) write_line(out, known->second, step.members);
  }
  out << "c end\n";
  if (unweighted) {
    write_pace(out, *kernel.reduced.graph);
  } else {
    write_triangle(out, kernel.reduced);
  }
}

Kernelization read_kernel(const Text& text, const Instance& input) {
  Lines lines(text);
  const std::optional<Decimal> offset = Decimal::parse(lines.next_past_comments());
  if (!offset || offset->is_infinite()) lines.fail("a kernel starts with its offset d");
  std::string_view line = lines.next_past_comments();
  if (!line.starts_with(kKernelMarker))
    lines.fail("the kernel lacks the 'c' lines that cledit kernel writes for lifting");
  if (line.substr(kKernelMarker.size()) != "1")
    lines.fail("the kernel has a format version that this cledit does not know");

  Kernelization kernel{{}, *offset, input.graph->size(), fingerprint(input), {}, {}};
  line = lines.next_past_comments();
  if (take_word(line) != "c" || take_word(line) != "input")
    lines.fail("expected 'c input VERTICES FINGERPRINT'");
  if (parse_count(take_word(line)) != kernel.input_size ||
      parse_count(take_word(line)) != kernel.input_fingerprint) {
    lines.fail("this is the kernel of another graph, or of this one read with other options");
  }
  read_lifting(lines, kernel);

  const Text graph = lines.rest();
  ReadOptions options;
  options.format = is_pace(graph) ? InputFormat::kPace : InputFormat::kCpLib;
  if (options.format == InputFormat::kCpLib) options.decimal_mark = '.';
  Notes notes;
  kernel.reduced = read_document(graph, options, notes).instance;
  if (kernel.reduced.graph->size() != kernel.names.size())
    lines.fail("the 'c vertices' lines do not match the graph below");
  return kernel;
}

std::array<Text, 3> split_lifting_input(const Text& text) {
  // The graph may have such lines as comments, so the last two count.
  std::array<Text, 3> parts{text, text, text};
  std::array<const char*, 2> separators{};
  Lines lines(text);
  for (std::string_view line; !(line = lines.next()).empty();) {
    if (line != "#") continue;
    separators = {separators[1], line.data()};
    parts = {text, parts[2], lines.rest()};
  }
  if (separators[0] == nullptr)
    lines.fail("expected the graph, a line '#', the kernel, a line '#', and the kernel's solution");
  for (std::size_t i = 0; i < separators.size(); ++i)
    parts[i].content = {parts[i].content.data(), separators[i]};
  return parts;
}

}  // namespace cledit::detail
