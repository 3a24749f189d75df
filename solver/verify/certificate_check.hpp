// Replays a certificate from the instance alone (docs/certificates.md).
#pragma once

#include <iosfwd>
#include <stdexcept>
#include <string>

#include "kernel/instance/instance.hpp"
#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

// The file is no certificate, or one of a later version.
class UnknownFormat : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Certified {
  std::string status;  // What the solver said of its run.
  Weight bound;        // No solution costs less. kInfinite: there is none.
};

// Throws Rejection or UnknownFormat, whose message starts with the line's number and a colon.
Certified check_certificate(const Instance& instance, std::istream& certificate);

}  // namespace cledit::detail::verify
