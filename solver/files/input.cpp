// Input.
#include <algorithm>
#include <stdexcept>

#include "io/formats/constraints.hpp"
#include "io/records/earlier_clusters.hpp"
#include "io/text/input_file.hpp"
#include "solver/files/in_memory.hpp"
#include "solver/files/input_data.hpp"
#include "solver/files/read_options.hpp"

namespace cledit {
namespace detail {

ReadOptions options_with_vertices(const cledit::ReadOptions& named, const TextTable* in_memory,
                                  Notes& notes) {
  ReadOptions options = parse_read_options(named);
  if (!named.contains("vertices")) return options;
  options.vertices = [&notes, in_memory, path = named.at("vertices"),
                      comments = options.comments](const Names& known) {
    return in_memory != nullptr ? *in_memory : read_table(InputFile(path, notes).text(), comments, known);
  };
  return options;
}

Input weighed_input(Source source, const cledit::ReadOptions& named, Notes notes) {
  const ReadOptions options = parse_read_options(named);
  auto data = std::make_shared<InputData>();
  if (named.contains("keep-values")) {
    data->source = std::make_shared<const Source>(source);
    data->notes_of_source = notes;
  }
  Document document = std::move(source).weighed(options.threshold, notes);
  if (named.contains("constraints"))
    read_constraints(InputFile(named.at("constraints"), notes).text(), options.comments, document);
  data->instance = std::make_shared<const Instance>(std::move(document.instance));
  data->names = std::move(document.names);
  data->notes = std::move(notes);
  data->table = std::move(document.table);
  data->options = options;
  return Access::input(std::move(data));
}

Input read_file(const std::string& path, const cledit::ReadOptions& options, const std::stop_token& stop,
                const TextTable* vertices) try {
  Notes notes;
  const InputFile file(path, notes, stop);
  return read_input(file.text(), options, notes, vertices);
} catch (const std::bad_alloc&) {
  throw FileError(path == "-" ? "standard input" : path, "the graph does not fit in memory");
}

Input read_input(const Text& text, const cledit::ReadOptions& options, Notes notes,
                 const TextTable* vertices) {
  Source source(text, options_with_vertices(options, vertices, notes), notes);
  return weighed_input(std::move(source), options, std::move(notes));
}

Start read_start(const std::string& path, const TextTable* in_memory, const Names& names,
                 const InputData& input) {
  Notes notes;
  const StartOptions options{input.options.comments, input.options.vertex_column,
                             input.table || input.names.is_numbered()};
  auto [labels, ids] = in_memory != nullptr
                           ? read_earlier_clusters(*in_memory, names, options, notes)
                           : read_earlier_clusters(InputFile(path, notes).text(), names, options, notes);
  return {std::move(labels), std::move(ids), std::move(notes.assumptions), std::move(notes.warnings)};
}

}  // namespace detail

using detail::Access;

Input::Input(const std::string& path, const ReadOptions& options, const std::stop_token& stop)
    : Input(detail::read_file(path, options, stop)) {}

Input::Input(std::size_t vertex_count, const std::vector<WeightedPair>& pairs, const ReadOptions& options,
             const std::function<std::string(std::size_t)>& name) {
  const bool is_matrix = detail::parse_read_options(options).format == detail::InputFormat::kMatrix;
  *this = detail::weigh_pairs(vertex_count, pairs, {.is_matrix = is_matrix, .has_true_loops = is_matrix},
                              options, name);
}

Problem Input::problem() const { return Access::problem(data_->instance); }

std::string Input::name(std::size_t vertex) const {
  return data_->names[detail::checked_vertex(vertex, data_->names.size())];
}

std::optional<std::size_t> Input::find(std::string_view name) const { return data_->names.find(name); }
const std::vector<std::string>& Input::assumptions() const { return data_->notes.assumptions; }
const std::vector<std::string>& Input::warnings() const { return data_->notes.warnings; }

std::vector<std::string> Input::headings() const {
  return data_->table ? data_->table->headings() : std::vector<std::string>();
}

std::vector<std::string> Input::column(std::size_t index) const {
  if (index >= headings().size()) throw std::invalid_argument("there is no column " + std::to_string(index));
  std::vector<std::string> cells(data_->names.size());
  for (detail::Vertex v = 0; v < cells.size(); ++v) cells[v] = data_->table->cell(v, index);
  return cells;
}

Start Input::read_start(const std::string& path) const {
  return detail::read_start(path, nullptr, data_->names, *data_);
}

std::vector<std::string> Start::ids_after(const Changes& changes) const {
  return detail::inherited_ids(changes.earlier, ids);
}

Input Input::with_threshold(Number threshold) const {
  if (!data_->source) throw std::logic_error("the input was not read with keep-values");
  auto data = std::make_shared<detail::InputData>(*data_);
  data->notes = data->notes_of_source;
  detail::Instance instance =
      detail::Source(*data->source).weighed(Access::decimal(threshold), data->notes).instance;
  instance.together = data_->instance->together;
  instance.apart = data_->instance->apart;
  data->instance = std::make_shared<const detail::Instance>(std::move(instance));
  return Input(std::move(data));
}

}  // namespace cledit
