#include "kernel/proof/proof_log.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <ostream>
#include <system_error>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace cledit::detail {
namespace {

constexpr std::size_t kSpoolFrom = std::size_t{1} << 20;
// A tree leaves many logs behind.
constexpr std::size_t kSealFrom = std::size_t{1} << 13;

void append_number(std::string& text, std::int64_t number, char before = ' ') {
  std::array<char, 24> digits{before};
  text.append(digits.data(), std::to_chars(digits.data() + 1, digits.data() + digits.size(), number).ptr);
}

// A vertex of a vector is written once for each unit of its entry, with the entry's sign.
void append_conflict(std::string& text, std::span<const Term> conflict, std::span<const Vertex> names) {
  constexpr std::array kWords{"", " cycle", " odd", " room"};
  const ConflictKind kind = kind_of(conflict);
  text += kWords[static_cast<std::size_t>(kind)];
  for (const Term& term : conflict) {
    const std::int64_t name = std::int64_t{names.empty() ? term.vertex : names[term.vertex]} + 1;
    const bool is_negative = term.entry < 0 || (kind == ConflictKind::kOddCycle && term.entry == kCrosses);
    for (int unit = kind == ConflictKind::kVector ? std::abs(term.entry) : 1; unit > 0; --unit)
      append_number(text, is_negative ? -name : name);
  }
}

void append_packing(std::string& text, const Packing& packing, std::span<const Vertex> names = {},
                    std::string_view word = "packing") {
  text += packing.uses_limits ? "limited-packing" : word;
  append_number(text, packing.shift);
  append_number(text, static_cast<std::int64_t>(packing.conflicts.size()));
  const SemidefiniteVectors& semidefinite = packing.semidefinite;
  if (!semidefinite.vertices.empty()) {
    append_number(text, std::ssize(semidefinite.vertices));
    append_number(text, static_cast<std::int64_t>(semidefinite.count));
  }
  for (std::size_t i = 0; i < packing.conflicts.size(); ++i) {
    append_number(text, packing.conflicts.multiplier(i), '\n');
    append_conflict(text, packing.conflicts.terms(i), names);
  }
  for (std::size_t i = 0; i < semidefinite.vertices.size(); ++i) {
    const Vertex v = semidefinite.vertices[i];
    append_number(text, std::int64_t{names.empty() ? v : names[v]} + 1, '\n');
    for (const std::int32_t entry : semidefinite.of(i)) append_number(text, entry);
  }
  text += '\n';
}

}  // namespace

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

void ProofLog::lose(int error) const {
  if (body_) body_->spool->discard(error);
}

void ProofLog::require_whole() const {
  if (const int error = lost_by(); error != 0) {
    throw std::system_error(error, std::generic_category(),
                            error == ENOMEM ? "the certificate is lost"
                                            : "the certificate is lost, since TMPDIR could not hold it");
  }
}

void ProofLog::spool_tail() {
  if (const std::optional<Spool::Extent> extent = body_->spool->append(body_->tail)) {
    body_->chunks.push_back({*extent, {}, nullptr});
  } else {
    lose(errno);
  }
  body_->tail.clear();
}

std::string& ProofLog::tail() {
  if (body_->last_bound) append_packing(body_->tail, *body_->last_bound);
  body_->last_bound.reset();
  if (body_->tail.size() >= kSpoolFrom) spool_tail();
  return body_->tail;
}

void ProofLog::seal() {
  if (!body_) return;
  if (tail().size() >= kSealFrom) spool_tail();
  body_->tail.shrink_to_fit();
}

void ProofLog::append(std::string_view text) {
  if (body_) tail() += text;
}

void ProofLog::include(const ProofLog& other) {
  if (!body_) return;
  seal();
  std::string text = std::exchange(body_->tail, {});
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

void ProofLog::oversize(std::span<const Pair> pairs) {
  std::vector<Vertex> line;
  for (std::size_t i = 0; i < pairs.size() && body_; ++i) {
    if (line.empty()) line.push_back(pairs[i].u);
    line.push_back(pairs[i].v);
    if (i + 1 == pairs.size() || pairs[i + 1].u != pairs[i].u) step("oversize", std::exchange(line, {}));
  }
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
  text += prices.uses_limit ? "limited-prices" : "prices";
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
  if (prices.core_size == 0) return;
  const Packing& core = *prices.core_packing;
  append_packing(text, core, prices.order, core.semidefinite.vertices.empty() ? "packing" : "core-packing");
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

ProofLog ProofLog::frozen(std::span<const std::pair<ProofLog, ProofLog>> endings,
                          std::span<const ProofLog> holes) const {
  std::unordered_map<const Body*, const Body*> ending_of;
  for (const auto& [log, ending] : endings) ending_of[log.body_.get()] = ending.body_.get();
  std::unordered_set<const Body*> is_hole;
  for (const ProofLog& hole : holes) is_hole.insert(hole.body_.get());

  struct Place {
    const Body* body;
    std::size_t chunk;
  };
  ProofLog copy = sibling();
  std::vector<Place> stack;
  if (body_) stack.push_back({body_.get(), 0});
  while (!stack.empty()) {
    const Body& body = *stack.back().body;
    std::vector<Chunk>& chunks = copy.body_->chunks;
    if (const std::size_t next = stack.back().chunk++; next < body.chunks.size()) {
      Chunk& chunk = chunks.emplace_back(body.chunks[next]);
      if (chunk.included && !is_hole.contains(chunk.included.get()))
        stack.push_back({std::exchange(chunk.included, {}).get(), 0});
      continue;
    }
    chunks.push_back({{}, body.tail, nullptr});
    if (body.last_bound) append_packing(chunks.back().text, *body.last_bound);
    stack.pop_back();
    if (const auto ending = ending_of.find(&body); ending != ending_of.end())
      stack.push_back({ending->second, 0});
  }
  return copy;
}

void ProofLog::for_each_stretch(const std::function<void(std::string_view)>& text,
                                const std::function<void(const ProofLog&)>& hole) const {
  for (std::size_t i = 0; body_ && i < body_->chunks.size(); ++i) {
    const Chunk& chunk = body_->chunks[i];
    if (chunk.spooled.length > 0) text(body_->spool->read(chunk.spooled));
    if (!chunk.text.empty()) text(chunk.text);
    ProofLog included;
    included.body_ = chunk.included;
    if (included) hole(included);
  }
}

// No line is split between two stretches.
bool ProofLog::needs_version_4() const {
  bool is_found = false;
  frozen().for_each_stretch(
      [&](std::string_view text) {
        for (const std::string_view word : {"core-packing", "limited-", "oversize"})
          is_found = is_found || text.find(word) != std::string_view::npos;
      },
      {});
  return is_found;
}

void ProofLog::write(std::ostream& out) const {
  require_whole();
  frozen().for_each_stretch([&](std::string_view text) { out << text; }, {});
}

}  // namespace cledit::detail
