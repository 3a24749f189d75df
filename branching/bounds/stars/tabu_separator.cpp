#include "branching/bounds/stars/tabu_separator.hpp"

#include <algorithm>

#include "branching/bounds/warm_start.hpp"

namespace cledit::detail {
namespace {

constexpr float kLeastFirstEnd = 0.05F;
constexpr int kLongestStar = 60;
constexpr int kTabuTenure = 3;
constexpr float kStarsPerEnd = 0.03F;
constexpr int kTabuSteps = 20;

}  // namespace

void TabuSeparator::load(const Ascent& ascent, std::span<const Vertex> vertices,
                         std::span<const Vertex> position) {
  is_due_ = ascent.due_vertices();
  vertices_ = vertices;
  clusters_ = ascent.rows().most_clusters();
  field_.load(ascent, static_cast<Vertex>(vertices.size()), position);
}

void TabuSeparator::change(Vertex place, int by) {
  violation_ +=
      by > 0 ? bonus(sum_) - field_.value(place) : field_.value(place) - PointField::kOne - bonus(sum_ - 1);
  sum_ += by;
  field_.set_barred(place, true);
  field_.add(place, by);
  const auto term =
      std::find_if(terms_.begin(), terms_.end(), [place](const Term& t) { return t.vertex == place; });
  if (term == terms_.end()) {
    terms_.push_back({place, by});
  } else if ((term->entry += by) == 0) {
    *term = terms_.back();
    terms_.pop_back();
  }
}

void TabuSeparator::start_conflict() {
  field_.clear();
  terms_.clear();
  violation_ = sum_ = 0;
}

// Of one vertex more than there are clusters, two are together.
void TabuSeparator::grow_clique(Vertex first, Vertex second) {
  start_conflict();
  const Vertex other = field_.place_of(second);
  change(field_.place_of(first), 1);
  change(other, 1);
  while (terms_.size() <= clusters_ && field_.has_extremes() && violation_ > -PointField::kOne)
    change(field_.least().place, 1);
}

void TabuSeparator::grow_star(Vertex centre, Vertex first_end) {
  start_conflict();
  const Vertex end = field_.place_of(first_end);
  change(field_.place_of(centre), -1);
  change(end, 1);
  while (std::ssize(terms_) < kLongestStar &&
         -field_.least().value > PointField::fixed_point(effort_.least_gain_of_end))
    change(field_.least().place, 1);
}

// A tabu search from the conflict at hand, for the one that is violated most for its length.
void TabuSeparator::search_with_tabu() {
  int best_violation = 0;
  int best_score = 0;
  for (const Term& term : terms_) field_.set_barred(term.vertex, false);
  field_.add(0, 0);
  tabu_.clear();
  const auto tenure = std::min(static_cast<std::size_t>(kTabuTenure), vertices_.size() - 2);
  for (int step = 0;
       step < kTabuSteps && field_.has_extremes() && std::ssize(terms_) < effort_.longest_conflict; ++step) {
    const bool raise =
        bonus(sum_) - field_.least().value >= field_.greatest().value - PointField::kOne - bonus(sum_ - 1);
    const Vertex v = (raise ? field_.least() : field_.greatest()).place;
    if (tabu_.size() >= tenure && tenure > 0) field_.set_barred(tabu_[tabu_.size() - tenure], false);
    tabu_.push_back(v);
    change(v, raise ? 1 : -1);
    const int score = terms_.empty() ? 0 : 64 * violation_ / static_cast<int>(terms_.size());
    if (score > best_score && violation_ > PointField::fixed_point(effort_.least_violation)) {
      best_score = score;
      best_violation = violation_;
      best_ = terms_;
    }
  }
  emit(best_, best_violation);
}

void TabuSeparator::emit(std::span<const Term> terms, int violation) {
  if (violation <= PointField::fixed_point(effort_.least_violation)) return;
  if (std::any_of(terms.begin(), terms.end(),
                  [](const Term& term) { return std::abs(term.entry) > kLargestTabuEntry; }))
    return;
  named_.clear();
  for (const Term& term : terms) named_.push_back({vertices_[field_.vertex_at(term.vertex)], term.entry});
  found_.add(named_, static_cast<float>(violation) / PointField::kOne);
}

Work TabuSeparator::separate(Effort effort, Share share, Random random, const Stop& stop) {
  effort_ = effort;
  found_.clear();
  Meter meter(stop);
  for (Vertex centre = share.index; centre < vertices_.size() && !meter.stopped(); centre += share.count) {
    if (is_due_[vertices_[centre]] == 0) continue;
    field_.find_near(centre, PointField::fixed_point(kLeastFirstEnd), ends_);
    std::size_t ends = ends_.size();
    const int stars =
        effort.stars +
        static_cast<int>(static_cast<float>(std::min<std::size_t>(ends, kMostDenseVertices)) * kStarsPerEnd);
    for (int star = 0; star < stars && ends > 0 && !meter.stopped(); ++star) {
      std::swap(ends_[random.below(ends)], ends_[ends - 1]);
      grow_star(centre, ends_[--ends]);
      emit(terms_, violation_);
      if (star < effort.tabu_searches) search_with_tabu();
      meter.count(field_.take_work());
    }
    for (int clique = 0; clique < effort.stars && clusters_ < kLongestStar && vertices_.size() > 2;
         ++clique) {
      grow_clique(centre,
                  (centre + 1 + random.below(vertices_.size() - 1)) % static_cast<Vertex>(vertices_.size()));
      emit(terms_, violation_);
      if (clique < effort.tabu_searches) search_with_tabu();
      meter.count(field_.take_work());
    }
  }
  return meter.work() + field_.take_work();
}

}  // namespace cledit::detail
