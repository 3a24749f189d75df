// This process: its number, its signals and its memory pages. Only the programs may change the last two,
// since a library has to leave its host alone.
#pragma once

#include <cstddef>

namespace cledit::detail {

long process_id();

// Blocks SIGINT and SIGTERM, in this thread and in those that it starts from now on.
void hold_back_signals();

enum class Signal { kInterrupt, kTerminate };
// Waits for one of the two signals that hold_back_signals() has blocked.
Signal wait_for_signal();

// A file that grows past the process's limit is then an error like a full disk, and does not end the process.
void survive_file_size_limit();

// Asks for huge pages under a block of memory. Only Linux takes such advice.
void advise_huge_pages(void* block, std::size_t size);

}  // namespace cledit::detail
