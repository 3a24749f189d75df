#include "branching/incumbent/dense_annealer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "kernel/model/clustering.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kNoiseCount = 8192;
// Rounding can make a descent cycle.
constexpr int kMostDenseDescentEpochs = 100;

// Exponentially distributed, in random order.
const std::vector<float>& noise() {
  static const auto table = [] {
    std::vector<float> quantiles(kNoiseCount + kLanes);
    for (std::size_t i = 0; i < quantiles.size(); ++i)
      quantiles[i] = -std::log((static_cast<float>(i) + 0.5F) / static_cast<float>(quantiles.size()));
    Random(0).shuffle(quantiles);
    return quantiles;
  }();
  return table;
}

CLEDIT_VECTORIZED void shift_row(const float* row, float* from, float* to, std::size_t size) {
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i) {
    from[i] -= row[i];
    to[i] += row[i];
  }
}

// A bit for each of kLanes vertices whose best move loses less than its noise times the temperature.
CLEDIT_VECTORIZED unsigned willing_lanes(const float* pulls, std::size_t stride, Vertex clusters,
                                         const Vertex* labels, const float* noises, float temperature) {
  std::array<float, kLanes> own{};
  std::array<float, kLanes> best{};
  for (Vertex cluster = 0; cluster < clusters; ++cluster, pulls += stride) {
#pragma omp simd
    for (std::size_t i = 0; i < kLanes; ++i) {
      const float pull = pulls[i];
      const float higher = pull > best[i] ? pull : best[i];
      own[i] = labels[i] == cluster ? pull : own[i];
      best[i] = labels[i] == cluster ? best[i] : higher;
    }
  }
  unsigned lanes = 0;
#pragma omp simd reduction(| : lanes)
  for (unsigned i = 0; i < kLanes; ++i) lanes |= (own[i] - best[i] < temperature * noises[i] ? 1U : 0U) << i;
  return lanes;
}

}  // namespace

DenseAnnealer::DenseAnnealer(const Graph& graph, std::uint64_t seed)
    : size_(graph.size()),
      stride_((size_ + kLanes - 1) / kLanes * kLanes),
      weights_(size_ * stride_),
      random_(seed) {
  // A non-edge that outweighs all edges of an end is as good as forbidden, and a heavier one would swamp the
  // table.
  std::vector<Weight> limit(size_, 1);
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    limit[u] += 2 * cost_apart(weight);
    limit[v] += 2 * cost_apart(weight);
  });
  for (Vertex u = 0; u < size_; ++u) {
    const auto set = [&](Vertex v, Weight weight) {
      weights_[u * stride_ + v] = static_cast<float>(std::max(weight, -std::min(limit[u], limit[v])));
    };
    for (Vertex v = 0; v < size_; ++v) set(v, u == v ? 0 : graph.unlisted_weight(u, v));
    for (const Arc& arc : graph.arcs(u)) set(arc.to, arc.weight);
  }
  work_ = 3 * weights_.size();
  assign(Clustering(size_));
}

void DenseAnnealer::assign(const Clustering& clustering) {
  label_ = clustering;
  members_.assign(normalize(label_), 0);
  label_.resize(stride_);
  // One row more takes what shift_row() subtracts.
  pulls_.assign((members_.size() + 1) * stride_, 0);
  for (Vertex v = 0; v < size_; ++v) {
    ++members_[label_[v]];
    shift_row(&weights_[v * stride_], pulls(static_cast<Vertex>(members_.size())), pulls(label_[v]), stride_);
  }
  pulls_.resize(members_.size() * stride_);
  work_ += weights_.size() / 8;
}

Vertex DenseAnnealer::open_cluster() {
  members_.push_back(0);
  pulls_.resize(members_.size() * stride_);
  return static_cast<Vertex>(members_.size() - 1);
}

// The last one takes its place.
void DenseAnnealer::close_cluster(Vertex cluster) {
  const auto last = static_cast<Vertex>(members_.size() - 1);
  if (cluster != last) std::copy_n(pulls(last), stride_, pulls(cluster));
  std::replace(label_.begin(), label_.end(), last, cluster);
  members_[cluster] = members_[last];
  members_.pop_back();
  pulls_.resize(members_.size() * stride_);
}

void DenseAnnealer::move(Vertex v, Vertex cluster) {
  const Vertex home = std::exchange(label_[v], cluster);
  shift_row(&weights_[v * stride_], pulls(home), pulls(cluster), stride_);
  ++members_[cluster];
  if (--members_[home] == 0) close_cluster(home);
  work_ += 20 + stride_ / 4;
}

bool DenseAnnealer::try_move(Vertex v, float most_loss) {
  const Vertex home = label_[v];
  float best = members_[home] == 1 ? -HUGE_VALF : 0;
  Vertex chosen = kNoVertex;
  for (Vertex cluster = 0; cluster < members_.size(); ++cluster) {
    const float pull = cluster == home ? -HUGE_VALF : pulls(cluster)[v];
    chosen = pull > best ? cluster : chosen;
    best = std::max(best, pull);
  }
  work_ += 30 + 2 * members_.size();
  const float loss = pulls(home)[v] - best;
  if (!(loss < most_loss)) return false;
  move(v, chosen == kNoVertex ? open_cluster() : chosen);
  return loss != 0;
}

// The lanes are judged together, and each that is willing again on its own, since the moves before it count.
std::size_t DenseAnnealer::epoch(double temperature) {
  const auto heat = static_cast<float>(temperature);
  const float* const table = noise().data();
  std::size_t moves = 0;
  for (Vertex first = 0; first < size_; first += kLanes) {
    const float* const noises = table + random_.below(kNoiseCount);
    const auto clusters = static_cast<Vertex>(members_.size());
    for (unsigned lanes = willing_lanes(&pulls_[first], stride_, clusters, &label_[first], noises, heat);
         lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<Vertex>(std::countr_zero(lanes));
      if (first + lane < size_ && try_move(first + lane, heat * noises[lane])) ++moves;
    }
    work_ += 20 + 2 * clusters;
  }
  return moves;
}

void DenseAnnealer::descend() {
  for (int epochs = 0; epochs < kMostDenseDescentEpochs && epoch(0) > 0;) ++epochs;
}

}  // namespace cledit::detail
