// Short paths, from which conflict cycles are made.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kernel/model/weight.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

struct Link {
  Vertex u;
  Vertex v;
  float length;
};

// An undirected graph with lengths. Links keep the numbers that they were given in.
class Network {
 public:
  struct Step {
    Vertex to;
    std::uint32_t link;
  };

  void assign(Vertex size, std::span<const Link> links);

  Vertex size() const { return static_cast<Vertex>(first_.size() - 1); }
  std::span<const Step> steps(Vertex v) const {
    return {steps_.data() + first_[v], first_[v + 1] - first_[v]};
  }
  float length(std::uint32_t link) const { return lengths_[link]; }
  void set_length(std::uint32_t link, float length) { lengths_[link] = length; }

 private:
  std::vector<std::size_t> first_{0};
  std::vector<Step> steps_;
  std::vector<float> lengths_;
};

// Dijkstra's search from one vertex, a step at a time. It takes time only for what it reaches.
class Ball {
 public:
  static constexpr float kFar = 1e30F;

  // `hop` is added to each length, and nothing from `limit` on is reached.
  void start(const Network& network, Vertex source, float hop, float limit);
  // The distance of the next vertex to be expanded, or kFar.
  float radius() const {
    return queue_.empty() ? kFar : std::bit_cast<float>(static_cast<std::uint32_t>(queue_.front() >> 32));
  }
  Vertex next() const { return static_cast<Vertex>(queue_.front()); }

  // Expands the next vertex, and calls reached(v) for each vertex that this brings nearer.
  template <class Reached>
  void expand(Reached reached) {
    const float distance = radius();
    const Vertex from = next();
    std::pop_heap(queue_.begin(), queue_.end(), std::greater());
    queue_.pop_back();
    if (distance > marks_[from].distance) return;
    work_ += 20 + 2 * network_->steps(from).size();
    for (const Network::Step step : network_->steps(from)) {
      const float further = distance + hop_ + network_->length(step.link);
      if (further >= std::min(limit_, marks_[step.to].distance)) continue;
      reach(step.to, further, {from, step.link});
      reached(step.to);
    }
  }

  float distance(Vertex v) const { return marks_[v].distance; }
  // The step towards the source, whose own leads to kNoVertex.
  Network::Step back(Vertex v) const { return marks_[v].back; }
  std::span<const Vertex> reached() const { return reached_; }
  // Since start().
  Work work() const { return work_; }

 private:
  struct Mark {
    float distance = kFar;
    Network::Step back{};
  };

  void reach(Vertex v, float distance, Network::Step back);

  const Network* network_ = nullptr;
  float hop_ = 0;
  float limit_ = 0;
  std::vector<Mark> marks_;
  std::vector<Vertex> reached_;
  std::vector<std::uint64_t> queue_;  // The bits of a distance above a vertex.
  Work work_ = 0;
};

// Grows a ball from each end until they meet.
class PathFinder {
 public:
  struct Wish {
    float hop;
    float limit;   // The path has to be shorter than this.
    float enough;  // The first one shorter than this is taken.
  };

  // Returns the length of the path that it finds, hops included.
  std::optional<float> find(const Network& network, Pair ends, Wish wish, Meter& meter);
  // For the cycles through an edge with the given ends: a path from each, and one of `closers` between the
  // two. The length counts the closer. The links end with it, and the vertices run from one of its ends to
  // the other.
  std::optional<float> find_around(const Network& network, const Network& closers, Pair ends, Wish wish,
                                   Meter& meter);
  // Of the last path found. The vertices run from one end to the other.
  const std::vector<Vertex>& vertices() const { return vertices_; }
  const std::vector<std::uint32_t>& links() const { return links_; }

 private:
  void start(const Network& network, Pair ends, Wish wish);
  std::size_t cheaper_side(const Network& network) const;
  void trace_back(const Ball& ball, Vertex from);

  std::array<Ball, 2> balls_;
  std::vector<Vertex> vertices_;
  std::vector<std::uint32_t> links_;
};

}  // namespace cledit::detail
