#include "io/tables/frame_layout.hpp"

namespace cledit::detail {

std::variant<Columns, MatrixLayout> find_frame_layout(const Sample& sample, std::size_t width,
                                                      ReadOptions options, Notes& notes) {
  const Text nowhere{};
  options.header = true;
  const bool is_open = options.format == InputFormat::kDetect && options.columns.empty() &&
                       !options.value_column && !options.has_signs();
  if (is_open || options.format == InputFormat::kMatrix) {
    std::optional<MatrixLayout> layout = find_matrix_layout(sample, options);
    if (layout && layout->titles > 0) layout.reset();
    if (!layout && !is_open) layout = assume_matrix_layout(sample, options);
    if (layout) {
      require_meaning_of_corner(*layout, options, nowhere);
      return *layout;
    }
  }
  if (width < 2) nowhere.fail(0, "a pair needs two columns of names");
  return find_columns({nowhere, sample.rows()[0], sample.rows().subspan(1), width}, options, notes);
}

}  // namespace cledit::detail
