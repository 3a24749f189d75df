#include "kernel/proof/proof_log.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <ostream>
#include <system_error>
#include <tuple>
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
void append_packing(std::string& text, const Packing& packing, std::span<const Vertex> names = {}) {
  text += "packing";
  append_number(text, packing.shift);
  append_number(text, static_cast<std::int64_t>(packing.conflicts.size()));
  for (std::size_t i = 0; i < packing.conflicts.size(); ++i) {
    append_number(text, packing.conflicts.multiplier(i), '\n');
    if (is_cycle(packing.conflicts.terms(i))) text += " cycle";
    for (const Term& term : packing.conflicts.terms(i)) {
      const std::int64_t name = std::int64_t{names.empty() ? term.vertex : names[term.vertex]} + 1;
      for (int unit = std::max(1, std::abs(term.entry)); unit > 0; --unit)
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
    body_->chunks.push_back({body_->spool->append(body_->tail), {}, nullptr});
    body_->tail.clear();
  }
  return body_->tail;
}

void ProofLog::include(const ProofLog& other) {
  if (!body_) return;
  std::string text = std::exchange(tail(), {});
  body_->chunks.push_back({{}, std::move(text), other.body_});
}

void ProofLog::step(std::string_view word, std::span<const Vertex> vertices) {
  if (!body_) return;
  std::string& text = tail();
  text += word;
  for (const Vertex v : vertices) append_number(text, std::int64_t{v} + 1);
  text += '\n';
}

void ProofLog::pairs(std::string_view word, std::span<const Pair> pairs) {
  if (!body_) return;
  std::vector<Vertex> ends;
  for (const auto [u, v] : pairs) ends.insert(ends.end(), {u, v});
  step(word, ends);
}

void ProofLog::bound(const Packing& packing) {
  if (body_) body_->last_bound = packing;
}

// The pending bound is often this very packing.
std::string& ProofLog::state(const Packing& packing) {
  if (body_->last_bound == packing) body_->last_bound.reset();
  append_packing(tail(), packing);
  return body_->tail;
}

void ProofLog::fix(const Packing& packing, Weight target) {
  if (body_) state(packing) += "fix " + std::to_string(target) + '\n';
}

void ProofLog::fix_named(const Packing& packing, Weight target, const Fixings& fixings) {
  if (body_) state(packing);
  fix_named(target, fixings);
}

void ProofLog::fix_named(Weight target, const Fixings& fixings) {
  if (!body_) return;
  std::vector<Pair> all(fixings.size());
  const auto precedes = [](const Pair& a, const Pair& b) { return std::tie(a.u, a.v) < std::tie(b.u, b.v); };
  std::merge(fixings.together.begin(), fixings.together.end(), fixings.apart.begin(), fixings.apart.end(),
             all.begin(), precedes);
  pairs("fix-pairs " + std::to_string(target), all);
}

void ProofLog::regions(const Packing& packing, std::span<const std::vector<Vertex>> regions,
                       std::span<const ProofLog> proofs) {
  if (!body_) return;
  state(packing);
  for (std::size_t i = 0; i < regions.size(); ++i) {
    step("region", regions[i]);
    include(proofs[i]);
    step("end");
  }
}

void ProofLog::prices(const Prices& prices) {
  if (!body_) return;
  std::string& text = tail();
  text += "prices";
  append_number(text, prices.shift);
  append_number(text, std::ssize(prices.tolls));
  if (prices.core_size > 0) append_number(text, prices.core_size);
  for (std::size_t i = 0; i < prices.order.size(); ++i) {
    append_number(text, prices.of_vertices[i], '\n');
    append_number(text, std::int64_t{prices.order[i]} + 1);
  }
  for (std::size_t i = 0; i < prices.tolls.size(); ++i) {
    append_number(text, prices.tolls[i], '\n');
    std::vector<Vertex> members;
    for (const Vertex place : prices.odd_sets[i]) members.push_back(prices.order[place]);
    std::sort(members.begin(), members.end());
    for (const Vertex v : members) append_number(text, std::int64_t{v} + 1);
  }
  text += '\n';
  if (prices.core_size > 0) append_packing(text, *prices.core_packing, prices.order);
}

void ProofLog::isolate(std::span<const Vertex> cluster, const Packing& packing) {
  step("isolate", cluster);
  if (body_) append_packing(tail(), packing);
}

void ProofLog::part(std::span<const Vertex> vertices, const ProofLog& proof, Vertex anchor) {
  step(anchor == kNoVertex ? "part" : "block " + std::to_string(anchor + 1), vertices);
  include(proof);
  step("end");
}

void ProofLog::write(std::ostream& out) const {
  struct Place {
    const Body* body;
    std::size_t chunk;
  };
  std::vector<Place> stack;
  if (body_) stack.push_back({body_.get(), 0});
  while (!stack.empty()) {
    const Body& body = *stack.back().body;
    if (const std::size_t next = stack.back().chunk++; next < body.chunks.size()) {
      const Chunk& chunk = body.chunks[next];
      body.spool->copy(chunk.spooled, out);
      out << chunk.text;
      if (chunk.included) stack.push_back({chunk.included.get(), 0});
      continue;
    }
    std::string last;
    if (body.last_bound) append_packing(last, *body.last_bound);
    out << body.tail << last;
    stack.pop_back();
  }
}

}  // namespace cledit::detail
