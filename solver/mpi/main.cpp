// cledit-mpi. The first rank is the usual program, whose scheduler has a courier to each of the others.
#include <algorithm>
#include <chrono>
#include <future>
#include <iostream>
#include <thread>

#include "solver/cli/commands.hpp"
#include "solver/cli/signals.hpp"
#include "solver/mpi/post.hpp"
#include "solver/schedule/ranks.hpp"
#include "solver/schedule/threads.hpp"

namespace cledit::detail::cli {
namespace {

using Kind = Post::Kind;
using std::chrono::microseconds;

constexpr microseconds kPause{500};
// Each courier looks for its own answer, so with many of them each looks less often.
constexpr microseconds kPausePerRank{20};

Courier courier_to(int rank, Post& post) {
  return [rank, &post](const std::string& request, const Stop& stop) {
    post.send(rank, Kind::kRequest, request);
    for (bool is_halted = false;;
         std::this_thread::sleep_for(std::max(kPause, post.size() * kPausePerRank))) {
      if (auto answer = post.receive(rank)) return std::move(answer->second);
      if (stop.reached() && !std::exchange(is_halted, true)) post.signal(rank, Kind::kHalt);
    }
  };
}

ExitStatus lead(const std::vector<std::string>& words, Post& post) {
  const ExitStatus status = run_program([&] {
    Arguments arguments = parse_arguments(words);
    if (arguments.command != Command::kSolve)
      throw UsageError("cledit-mpi only solves; use cledit for the other commands");
    for (int rank = 1; rank < post.size(); ++rank) arguments.ranks.push_back(courier_to(rank, post));
    return arguments;
  });
  for (int rank = 1; rank < post.size(); ++rank) post.send(rank, Kind::kQuit, {});
  return status;
}

// The first rank reports bad arguments, and then sends no request.
Options options_from(const std::vector<std::string>& words) try {
  return parse_arguments(words).solving;
} catch (const UsageError&) {
  return {};
}

// A halt that comes after its answer has gone is of no consequence.
void follow(const Options& options, Post& post) {
  RankServer server(options.threads == 0 ? available_threads() : options.threads, options.memory_limit);
  std::stop_source halt;
  std::future<std::string> answer;
  for (;;) {
    if (auto message = post.receive(0); !message) {
      if (!answer.valid()) {
        std::this_thread::sleep_for(kPause);
      } else if (answer.wait_for(10 * kPause) == std::future_status::ready) {
        post.send(0, Kind::kAnswer, answer.get());
      }
    } else if (message->first == Kind::kRequest) {
      halt = {};
      answer = std::async(std::launch::async, &RankServer::answer, &server, std::move(message->second),
                          Stop(halt.get_token(), Stop::Clock::time_point::max()));
    } else {
      halt.request_stop();
      if (message->first == Kind::kQuit) return;
    }
  }
}

}  // namespace
}  // namespace cledit::detail::cli

int main(int argc, char** argv) try {
  using namespace cledit::detail::cli;
  // Before MPI starts its threads. Only the first rank heeds a signal, and it stops the others in good order.
  hold_back_signals();
  cledit::detail::Post post(argc, argv);
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  if (post.rank() == 0) return lead(words, post);
  follow(options_from(words), post);
  return kAnswered;
} catch (const std::exception& error) {
  std::cerr << "cledit: " << error.what() << '\n';
  return cledit::detail::cli::kBadInput;
}
