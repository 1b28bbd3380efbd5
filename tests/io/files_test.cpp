#include "sim/io/files.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <array>

#include "sim/io/host_memory.hpp"
#include "tests/io/support.hpp"

namespace ringsim {
namespace {

namespace fs = std::filesystem;

void write_whole(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

// The error of writing to standard output while it goes to `descriptor`.
std::string output_error(int descriptor) {
  const int saved = dup(STDOUT_FILENO);
  dup2(descriptor, STDOUT_FILENO);
  std::string error = error_of([] { write_standard_output("report"); });
  dup2(saved, STDOUT_FILENO);
  close(saved);
  close(descriptor);
  return error;
}

TEST_CASE("a file that cannot be read is named with the cause") {
  const Folder folder;
  folder.put("five", "12345");
  CHECK(read_file(folder.path("five"), 5) == "12345");
  CHECK_CONTAINS(error_of([&] { read_file(folder.path("five"), 4); }), "the limit of 4 bytes");
  CHECK_CONTAINS(error_of([&] { read_file(folder.path("none"), 9); }), "none': no such file");
  CHECK_CONTAINS(error_of([&] { read_file(folder.path(), 9); }), "it is a folder");
  CHECK_CONTAINS(error_of([] { read_file("/dev/zero", 1 << 20); }), "the limit of 1 MiB");
}

TEST_CASE("pipes are read and written directly") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  write_whole(fmt::format("/dev/fd/{}", ends[1]), "through");
  close(ends[1]);
  CHECK(read_file(fmt::format("/dev/fd/{}", ends[0]), 100) == "through");
  close(ends[0]);
}

TEST_CASE("an output file appears whole or not at all") {
  const Folder folder;
  folder.put("out", "old");
  const std::string large(200'000, 'x');
  {
    OutputFile abandoned(folder.path("out"));
    CHECK(folder.files() == 1);
    abandoned.write(large);
    CHECK(folder.files() == 2);
  }
  CHECK(read_file(folder.path("out"), 9) == "old");
  OutputFile file(folder.path("out"));
  for (const std::string& piece : {std::string("a"), large, std::string("b")}) file.write(piece);
  file.commit();
  CHECK(read_file(folder.path("out"), 1 << 20) == "a" + large + "b");
  CHECK(folder.files() == 1);
}

TEST_CASE("an output file keeps its permissions and its links") {
  const Folder folder;
  folder.put("kept", "old");
  fs::permissions(folder.path("kept"), fs::perms{0662});
  fs::create_symlink("kept", folder.path("link"));
  fs::create_symlink("new", folder.path("dangling"));
  write_whole(folder.path("link"), "one");
  write_whole(folder.path("dangling"), "two");
  CHECK(fs::is_symlink(folder.path("link")));
  CHECK(fs::status(folder.path("kept")).permissions() == fs::perms{0662});
  CHECK(read_file(folder.path("kept"), 9) == "one");
  CHECK(read_file(folder.path("new"), 9) == "two");
}

TEST_CASE("a place that cannot be written is refused at once") {
  const Folder folder;
  const auto refusal = [](const std::string& path) { return error_of([&] { OutputFile{path}; }); };
  fs::create_symlink("loop", folder.path("loop"));
  CHECK_CONTAINS(refusal(folder.path("no/out")), "its folder does not exist");
  CHECK_CONTAINS(refusal(folder.path()), "it is a folder");
  CHECK_CONTAINS(refusal(folder.path("loop")), "symbolic links");
  CHECK_CONTAINS(refusal(""), "is empty");
}

TEST_CASE("a write that fails half way leaves the old file") {
  const Folder folder;
  folder.put("out", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{10, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string error =
      error_of([&] { write_whole(folder.path("out"), std::string(99, 'x')); });
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(error.ends_with("out': file too large"));
  CHECK(read_file(folder.path("out"), 9) == "old");
  CHECK(folder.files() == 1);
}

TEST_CASE("a full disk is an error, and a closed pipe on standard output is not") {
  CHECK_CONTAINS(output_error(open("/dev/full", O_WRONLY)), "standard output: the disk is full");
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  close(ends[0]);
  CHECK(output_error(ends[1]) == "no error");
}

TEST_CASE("free memory is the tightest of the host's limits") {
  const Folder root;
  root.put("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   8000 kB\n");
  CHECK(free_host_memory(root.path()).bytes == 8000 * 1024);

  root.put("proc/self/cgroup", "4:memory:/old\n0::/job/step\n");
  root.put("sys/fs/cgroup/job/step/memory.max", "max\n");
  root.put("sys/fs/cgroup/job/memory.max", "5000\n");
  root.put("sys/fs/cgroup/job/memory.current", "3000\n");
  root.put("sys/fs/cgroup/job/memory.stat", "anon 2300\ninactive_file 500\nactive_file 200\n");
  CHECK(free_host_memory(root.path()).bytes == 2700);

  root.put("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "1000\n");
  root.put("sys/fs/cgroup/memory/old/memory.usage_in_bytes", "100\n");
  CHECK(free_host_memory(root.path()).bytes == 900);
}

TEST_CASE("a quota of processor time counts as cores") {
  const Folder root;
  root.put("proc/self/cgroup", "5:cpuset:/other\n3:cpu,cpuacct:/old\n0::/job/step\n");
  root.put("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  root.put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  root.put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  CHECK(quota_cores(root.path()) == std::numeric_limits<Int>::max());
  root.put("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  CHECK(quota_cores(root.path()) == 3);
  root.put("sys/fs/cgroup/cpu/old/cpu.cfs_quota_us", "20000\n");
  root.put("sys/fs/cgroup/cpu/old/cpu.cfs_period_us", "50000\n");
  CHECK(quota_cores(root.path()) == 1);
}

TEST_CASE("more memory than any host has is refused") {
  CHECK_CONTAINS(error_of([] { require_host_memory(Int{3} << 49, "the run"); }),
                 "the run needs 1.5 PiB of host memory, but only ");
  CHECK(error_of([] { require_host_memory(2 << 20, "the run"); }) == "no error");
}

}  // namespace
}  // namespace ringsim
