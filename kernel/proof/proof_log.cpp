#include "kernel/proof/proof_log.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <ostream>
#include <system_error>
#include <utility>

namespace cledit::detail {
namespace {

constexpr std::size_t kSpoolFrom = std::size_t{1} << 20;

[[noreturn]] void spool_failed() {
  throw std::system_error(errno, std::generic_category(), "cannot keep the certificate in a temporary file");
}

void append_number(std::string& text, std::int64_t number, char before = ' ') {
  std::array<char, 24> digits{before};
  text.append(digits.data(), std::to_chars(digits.data() + 1, digits.data() + digits.size(), number).ptr);
}

// A vertex is written once for each unit of its entry, with the entry's sign.
void append_packing(std::string& text, const Packing& packing) {
  text += "packing";
  append_number(text, packing.shift);
  append_number(text, static_cast<std::int64_t>(packing.conflicts.size()));
  for (std::size_t i = 0; i < packing.conflicts.size(); ++i) {
    append_number(text, packing.conflicts.multiplier(i), '\n');
    for (const Term& term : packing.conflicts.terms(i)) {
      const std::int64_t name = std::int64_t{term.vertex} + 1;
      for (int unit = std::abs(term.entry); unit > 0; --unit)
        append_number(text, term.entry < 0 ? -name : name);
    }
  }
  text += '\n';
}

}  // namespace

Spool::Extent Spool::append(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (!file_) file_.reset(std::tmpfile());
  if (!file_ || std::fseek(file_.get(), static_cast<long>(size_), SEEK_SET) != 0 ||
      std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size()) {
    spool_failed();
  }
  size_ += text.size();
  return {size_ - text.size(), text.size()};
}

void Spool::copy(Extent extent, std::ostream& out) {
  if (extent.length == 0) return;
  const std::scoped_lock lock(mutex_);
  std::string text(extent.length, '\0');
  if (std::fseek(file_.get(), static_cast<long>(extent.offset), SEEK_SET) != 0 ||
      std::fread(text.data(), 1, text.size(), file_.get()) != text.size()) {
    spool_failed();
  }
  out << text;
}

ProofLog ProofLog::recording() {
  ProofLog log;
  log.body_ = std::make_shared<Body>();
  log.body_->spool = std::make_shared<Spool>();
  return log;
}

ProofLog ProofLog::sibling() const {
  ProofLog log;
  if (!body_) return log;
  log.body_ = std::make_shared<Body>();
  log.body_->spool = body_->spool;
  return log;
}

std::string& ProofLog::tail() {
  if (body_->last_bound) append_packing(body_->tail, *body_->last_bound);
  body_->last_bound.reset();
  if (body_->tail.size() >= kSpoolFrom) {
    body_->pieces.push_back({body_->spool->append(body_->tail), {}, nullptr});
    body_->tail.clear();
  }
  return body_->tail;
}

void ProofLog::include(const ProofLog& other) {
  if (!body_) return;
  std::string text = std::exchange(tail(), {});
  body_->pieces.push_back({{}, std::move(text), other.body_});
}

void ProofLog::step(std::string_view word, std::span<const Vertex> vertices) {
  if (!body_) return;
  std::string& text = tail();
  text += word;
  for (const Vertex v : vertices) append_number(text, std::int64_t{v} + 1);
  text += '\n';
}

void ProofLog::bound(const Packing& packing) {
  if (body_) body_->last_bound = packing;
}

void ProofLog::fix(const Packing& packing, Weight target) {
  if (!body_) return;
  // The pending bound is often this very packing.
  if (body_->last_bound == packing) body_->last_bound.reset();
  std::string& text = tail();
  append_packing(text, packing);
  text += "fix " + std::to_string(target) + '\n';
}

void ProofLog::isolate(std::span<const Vertex> cluster, const Packing& packing) {
  step("isolate", cluster);
  if (body_) append_packing(tail(), packing);
}

void ProofLog::part(std::span<const Vertex> vertices, const ProofLog& proof) {
  step("part", vertices);
  include(proof);
  step("end");
}

void ProofLog::write(std::ostream& out) const {
  struct Place {
    const Body* body;
    std::size_t piece;
  };
  std::vector<Place> stack;
  if (body_) stack.push_back({body_.get(), 0});
  while (!stack.empty()) {
    const Body& body = *stack.back().body;
    if (const std::size_t next = stack.back().piece++; next < body.pieces.size()) {
      const Piece& piece = body.pieces[next];
      body.spool->copy(piece.spooled, out);
      out << piece.text;
      if (piece.included) stack.push_back({piece.included.get(), 0});
      continue;
    }
    std::string last;
    if (body.last_bound) append_packing(last, *body.last_bound);
    out << body.tail << last;
    stack.pop_back();
  }
}

}  // namespace cledit::detail
