// Short paths, from which conflict cycles are made.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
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
    float length;
  };

  void assign(Vertex size, std::span<const Link> links);

  Vertex size() const { return static_cast<Vertex>(first_.size() - 1); }
  std::span<const Step> steps(Vertex v) const {
    return {steps_.data() + first_[v], first_[v + 1] - first_[v]};
  }
  void set_length(std::uint32_t link, Pair ends, float length);

 private:
  std::vector<std::uint32_t> first_{0};
  std::vector<Step> steps_;
};

// Dijkstra's search from one vertex, a step at a time. It takes time only for what it reaches.
//
// Its queue is Dial's, with a bucket for each range of distances. Within a bucket a vertex may be expanded
// too early, and is then expanded again.
class Ball {
 public:
  static constexpr float kFar = 1e30F;
  struct Back {
    Vertex to;
    std::uint32_t link;
  };

  // `hop` is added to each length, and nothing from `limit` on is reached.
  void start(const Network& network, Vertex source, float hop, float limit);
  // No vertex that is yet to be expanded is nearer than this. It is kFar if there is none.
  float radius() const { return waiting_ == 0 ? kFar : width_ * static_cast<float>(bucket_); }
  Vertex next() const { return buckets_[bucket_][taken_]; }

  // Expands the next vertex, and calls reached(v) for each vertex that this brings nearer.
  template <class Reached>
  void expand(Reached reached) {
    const Vertex from = next();
    if (!std::exchange(marks_[from].is_expanded, true)) {
      const float distance = marks_[from].distance + hop_;
      work_ += 20 + 2 * network_->steps(from).size();
      for (const Network::Step& step : network_->steps(from)) {
        const float further = distance + step.length;
        if (further >= std::min(limit_, marks_[step.to].distance)) continue;
        reach(step.to, further, {from, step.link});
        reached(step.to);
      }
    }
    --waiting_;
    for (++taken_; waiting_ > 0 && taken_ == buckets_[bucket_].size(); taken_ = 0) ++bucket_;
  }

  float distance(Vertex v) const { return marks_[v].distance; }
  // The step towards the source, whose own leads to kNoVertex.
  Back back(Vertex v) const { return marks_[v].back; }
  std::span<const Vertex> reached() const { return reached_; }
  // Since start().
  Work work() const { return work_; }

 private:
  struct Mark {
    float distance = kFar;
    Back back{};
    bool is_expanded = false;
  };

  void reach(Vertex v, float distance, Back back) {
    if (marks_[v].distance == kFar) reached_.push_back(v);
    marks_[v] = {distance, back, false};
    const auto bucket = std::max(bucket_, static_cast<std::size_t>(distance * buckets_per_length_));
    if (bucket >= used_buckets_) open_buckets(bucket + 1);
    buckets_[bucket].push_back(v);
    ++waiting_;
    work_ += 8;
  }
  void open_buckets(std::size_t count);

  const Network* network_ = nullptr;
  float hop_ = 0;
  float limit_ = 0;
  std::vector<Mark> marks_;
  std::vector<Vertex> reached_;
  float width_ = 1;
  float buckets_per_length_ = 1;
  std::vector<std::vector<Vertex>> buckets_;
  std::size_t used_buckets_ = 0;
  std::size_t bucket_ = 0;  // The nearest that is not yet emptied, and how many have left it.
  std::size_t taken_ = 0;
  std::size_t waiting_ = 0;
  Work work_ = 0;
};

// Grows a ball from each end until they meet.
class PathFinder {
 public:
  struct Wish {
    float hop;
    float limit;   // The path has to be shorter than this.
    float enough;  // The first one shorter than this is taken.
    Work most_work = ~Work{0};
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
  Work work() const { return balls_[0].work() + balls_[1].work(); }
  std::size_t cheaper_side(const Network& network) const;
  void trace_back(const Ball& ball, Vertex from);

  std::array<Ball, 2> balls_;
  std::vector<Vertex> vertices_;
  std::vector<std::uint32_t> links_;
};

}  // namespace cledit::detail
