// The lines that open a proof, and put an instance in place of the given one that is no dearer.
#pragma once

#include "kernel/instance/instance.hpp"
#include "solver/verify/certificate_reader.hpp"

namespace cledit::detail::verify {

// Each finite weight below minus the line's amount is raised to that, but for the pairs that it names.
void read_cap(CertificateReader& in, Instance& instance);

// The line's pairs, each of one of the `groups`, are to be apart.
void read_separate(CertificateReader& in, const SetList& groups, Instance& instance);

// Without a `separate` line, a group stands for all its pairs, except in version 3.
void separate_all(const SetList& groups, Instance& instance);

}  // namespace cledit::detail::verify
