// A library for LD_PRELOAD that makes calls fail, as the environment asks:
//   FAIL_RENAME=ERRNO    each rename()
//   FAIL_PWRITE=ERRNO    each pwrite(): for a temporary file, or to take the room for overwriting a file
//   FAIL_MPI=1           each message seems to have a negative length
//   LOG_SYNC=1           each fsync() of a folder is noted on standard error
#include <dlfcn.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

namespace {

template <class Result, class... Arguments>
Result call_unless_failing(const char* variable, const char* name, Arguments... arguments) {
  const char* const error = std::getenv(variable);
  if (error == nullptr)
    return reinterpret_cast<Result (*)(Arguments...)>(::dlsym(RTLD_NEXT, name))(arguments...);
  errno = std::atoi(error);
  return -1;
}

}  // namespace

extern "C" {

int rename(const char* from, const char* to) noexcept {
  return call_unless_failing<int>("FAIL_RENAME", "rename", from, to);
}

ssize_t pwrite(int handle, const void* data, size_t size, off_t offset) {
  return call_unless_failing<ssize_t>("FAIL_PWRITE", "pwrite", handle, data, size, offset);
}

int fsync(int handle) {
  struct stat file {};
  if (std::getenv("LOG_SYNC") != nullptr && ::fstat(handle, &file) == 0 && S_ISDIR(file.st_mode))
    std::fputs("a folder is synced\n", stderr);
  return call_unless_failing<int>("FAIL_FSYNC", "fsync", handle);
}

int MPI_Get_count(const void* status, void* type, int* count) {
  *count = -1;
  return call_unless_failing<int>("FAIL_MPI", "MPI_Get_count", status, type, count);
}
}
