// cledit-mpi. The first rank is the usual program, whose scheduler has a courier to each of the others.
#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <future>
#include <thread>

#include "kernel/system/machine.hpp"
#include "kernel/system/process.hpp"
#include "solver/api/access.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/parsing.hpp"
#include "solver/mpi/post.hpp"
#include "solver/schedule/rank_server.hpp"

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
    for (int rank = 1; rank < post.size(); ++rank) other_ranks.push_back(courier_to(rank, post));
    return arguments;
  });
  for (int rank = 1; rank < post.size(); ++rank) post.send(rank, Kind::kQuit, {});
  return status;
}

// A launcher that does not speak this MPI's protocol starts copies that each take themselves for the only
// rank.
void refuse_copies(const Post& post) {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* const started = std::getenv(name);
    if (started == nullptr) continue;
    if (post.size() > 1 || parse_count(started) <= 1U) return;
    throw std::runtime_error(std::string("this is one of ") + started + " tasks (" + name +
                             "), but MPI does not connect them; use the mpirun of the MPI that cledit-mpi "
                             "was built with, or srun --mpi=pmix");
  }
}

// The first rank reports bad arguments, and then sends no request.
Options options_from(const std::vector<std::string>& words) try {
  return parse_arguments(words).solving;
} catch (const UsageError&) {
  return {};
}

// A halt that comes after its answer has gone is of no consequence.
void follow(RankServer& server, std::future<std::string>& answer, Post& post) {
  for (std::stop_source halt;;) {
    if (auto message = post.receive(0); !message) {
      if (!answer.valid()) {
        std::this_thread::sleep_for(kPause);
      } else if (answer.wait_for(10 * kPause) == std::future_status::ready) {
        post.send(0, Kind::kAnswer, answer.get());
      }
    } else if (message->first == Kind::kRequest) {
      halt = {};
      answer = std::async(std::launch::async, &RankServer::answer, &server, std::move(message->second),
                          Stop(halt.get_token(), kNever));
    } else {
      halt.request_stop();
      if (message->first == Kind::kQuit) return;
    }
  }
}

// The first rank would wait for ever for one that just left. The remote task outlives the handler, since its
// end would have to be waited for.
ExitStatus serve(const std::vector<std::string>& words, Post& post) {
  std::optional<RankServer> server;
  std::future<std::string> answer;
  try {
    const Options options = options_from(words);
    follow(server.emplace(options.threads == 0 ? available_threads() : options.threads, options.memory_limit),
           answer, post);
  } catch (const std::exception& error) {
    Post::abort(fail(kBadInput, "rank " + std::to_string(post.rank()) + " has failed: " + error.what()));
  }
  return kAnswered;
}

}  // namespace
}  // namespace cledit::detail::cli

int main(int argc, char** argv) try {
  using namespace cledit::detail::cli;
  // Before MPI starts its threads. Only the first rank heeds a signal, and it stops the others in good order.
  cledit::detail::hold_back_signals();
  cledit::detail::Post post(argc, argv);
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  refuse_copies(post);
  if (post.rank() == 0) return lead(words, post);
  return serve(words, post);
} catch (const std::exception& error) {
  return cledit::detail::cli::fail(cledit::detail::cli::kBadInput, error.what());
}
