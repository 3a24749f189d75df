#include "branching/bounds/cycles/paths.hpp"

#include <numeric>

namespace cledit::detail {

void Network::assign(Vertex size, std::span<const Link> links) {
  first_.assign(std::size_t{size} + 1, 0);
  for (const Link& link : links) {
    ++first_[link.u];
    ++first_[link.v];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  steps_.resize(first_.back());
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    steps_[--first_[links[i].u]] = {links[i].v, i, links[i].length};
    steps_[--first_[links[i].v]] = {links[i].u, i, links[i].length};
  }
}

// assign() leaves the steps of a vertex in descending order of their links.
void Network::set_length(std::uint32_t link, Pair ends, float length) {
  for (const Vertex v : {ends.u, ends.v}) {
    const auto is_before = [](const Step& step, std::uint32_t wanted) { return step.link > wanted; };
    std::lower_bound(steps_.begin() + first_[v], steps_.begin() + first_[v + 1], link, is_before)->length =
        length;
  }
}

void Ball::start(const Network& network, Vertex source, float hop, float limit) {
  for (const Vertex v : reached_) marks_[v].distance = kFar;
  reached_.clear();
  constexpr float kBuckets = 64;
  width_ = std::max({hop, (limit < kFar ? std::min(limit, kBuckets) : 1) / kBuckets, 1e-6F});
  buckets_per_length_ = 1 / width_;
  used_buckets_ = bucket_ = taken_ = waiting_ = 0;
  if (marks_.size() < network.size()) marks_.resize(network.size());
  network_ = &network;
  hop_ = hop;
  limit_ = limit;
  work_ = 0;
  reach(source, 0, {kNoVertex, 0});
}

void Ball::open_buckets(std::size_t count) {
  if (buckets_.size() < count) buckets_.resize(count);
  while (used_buckets_ < count) buckets_[used_buckets_++].clear();
}

void PathFinder::start(const Network& network, Pair ends, Wish wish) {
  balls_[0].start(network, ends.u, wish.hop, wish.limit);
  balls_[1].start(network, ends.v, wish.hop, wish.limit);
  vertices_.clear();
  links_.clear();
}

// The ball that has cost less so far grows next, so that a hub waits for the other side.
std::size_t PathFinder::cheaper_side(const Network& network) const {
  const auto cost_with_next = [&](const Ball& ball) {
    return ball.work() + 10 * network.steps(ball.next()).size();
  };
  return cost_with_next(balls_[0]) <= cost_with_next(balls_[1]) ? 0 : 1;
}

// Appends the path from `from` to the source of the ball.
void PathFinder::trace_back(const Ball& ball, Vertex from) {
  vertices_.push_back(from);
  for (Ball::Back step = ball.back(from); step.to != kNoVertex; step = ball.back(step.to)) {
    vertices_.push_back(step.to);
    links_.push_back(step.link);
  }
}

// Flattened, since the compiler would otherwise call out for each vertex that joins a bucket.
[[gnu::flatten]] std::optional<float> PathFinder::find(const Network& network, Pair ends, Wish wish,
                                                       Meter& meter) {
  start(network, ends, wish);
  float best = wish.limit;
  Vertex middle = kNoVertex;
  while (balls_[0].radius() + balls_[1].radius() < best && (middle == kNoVertex || best >= wish.enough) &&
         work() < wish.most_work) {
    balls_[cheaper_side(network)].expand([&](Vertex v) {
      const float length = balls_[0].distance(v) + balls_[1].distance(v);
      if (length >= best) return;
      best = length;
      middle = v;
    });
  }
  meter.count(20 + work());
  if (middle == kNoVertex) return std::nullopt;
  trace_back(balls_[0], middle);
  std::reverse(vertices_.begin(), vertices_.end());
  vertices_.pop_back();
  trace_back(balls_[1], middle);
  return best;
}

[[gnu::flatten]] std::optional<float> PathFinder::find_around(const Network& network, const Network& closers,
                                                              Pair ends, Wish wish, Meter& meter) {
  start(network, ends, wish);
  float best = wish.limit;
  std::array<Vertex, 2> closed{kNoVertex, kNoVertex};
  std::uint32_t closer = 0;
  const auto try_closers = [&](std::size_t side, Vertex v) {
    meter.count(closers.steps(v).size());
    for (const Network::Step& step : closers.steps(v)) {
      const float length = balls_[side].distance(v) + step.length + balls_[1 - side].distance(step.to);
      if (length >= best) continue;
      best = length;
      closed[side] = v;
      closed[1 - side] = step.to;
      closer = step.link;
    }
  };
  while ((closed[0] == kNoVertex || best >= wish.enough) && work() < wish.most_work) {
    const bool first_is_over = balls_[0].radius() >= best;
    const bool second_is_over = balls_[1].radius() >= best;
    if (first_is_over && second_is_over) break;
    const std::size_t side = first_is_over ? 1 : second_is_over ? 0 : cheaper_side(network);
    balls_[side].expand([&, side](Vertex v) {
      if (closed[0] == kNoVertex || best >= wish.enough) try_closers(side, v);
    });
  }
  meter.count(20 + work());
  if (closed[0] == kNoVertex) return std::nullopt;
  trace_back(balls_[1], closed[1]);
  const std::ptrdiff_t second_half = std::ssize(vertices_);
  trace_back(balls_[0], closed[0]);
  std::reverse(vertices_.begin() + second_half, vertices_.end());
  links_.push_back(closer);
  return best;
}

}  // namespace cledit::detail
