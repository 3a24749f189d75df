#include "solver/mpi/post.hpp"

#include <mpi.h>
#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace cledit::detail {
namespace {

// A message goes in parts, since MPI counts in int. The first that is shorter than this is the last.
constexpr int kLongestPart = 1 << 30;

}  // namespace

Post::Post(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI cannot be called from threads");
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Post::~Post() { MPI_Finalize(); }

void Post::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

void Post::send(int to, Kind kind, const std::string& message) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t sent = 0; sent <= message.size(); sent += kLongestPart) {
    const auto length = static_cast<int>(std::min<std::size_t>(message.size() - sent, kLongestPart));
    MPI_Send(message.data() + sent, length, MPI_BYTE, to, static_cast<int>(kind), MPI_COMM_WORLD);
  }
}

void Post::signal(int to, Kind kind) {
  const std::scoped_lock lock(mutex_);
  MPI_Request request{};
  MPI_Isend(nullptr, 0, MPI_BYTE, to, static_cast<int>(kind), MPI_COMM_WORLD, &request);
  MPI_Request_free(&request);  // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): it is freed, not waited for.
}

std::optional<std::pair<Post::Kind, std::string>> Post::receive(int from) {
  const std::scoped_lock lock(mutex_);
  int has_come = 0;
  MPI_Status status{};
  MPI_Iprobe(from, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
  if (has_come == 0) return std::nullopt;
  const int tag = status.MPI_TAG;
  std::string message;
  for (int length = kLongestPart; length == kLongestPart;) {
    MPI_Probe(from, tag, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);
    message.resize(message.size() + static_cast<std::size_t>(length));
    MPI_Recv(message.data() + message.size() - length, length, MPI_BYTE, from, tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
  }
  return std::pair(static_cast<Kind>(tag), std::move(message));
}

}  // namespace cledit::detail
