// A column or attribute of signs beside the values, as signed networks often have.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/listing.hpp"

namespace cledit::detail {

// Of 1, -1 or 0 in any spelling, or of a bare + or -.
std::optional<int> sign_in(std::string_view field);

// Gives the last pair the sign of the field, which --sign has named. Fails if the field is none.
void apply_sign(std::string_view field, Listing& listing, const Text& text);

// Watches a column that is not read. `name` is how --sign would name it.
class SignWatch {
 public:
  explicit SignWatch(std::string name)
      : name_(std::move(name)), takes_bare_signs_(lowered(name_) == "sign") {}

  void look(std::string_view field, std::size_t line);
  // Whether it holds only signs, of which some are negative.
  bool has_signs() const { return !is_ruled_out_ && negatives_ != 0; }
  bool is_ruled_out() const { return is_ruled_out_; }
  // The column is no loss if the values of the same lines are negative themselves.
  void finish(const Listing& listing, Notes& notes) const;

 private:
  std::string name_;
  bool takes_bare_signs_;        // Under another heading, + and - are more often strands of DNA.
  bool is_ruled_out_ = false;    // A field is no sign.
  std::uint64_t negatives_ = 0;  // A hash of their lines.
};

std::string warning_of_signs(const std::string& name);

}  // namespace cledit::detail
