#include "sim/io/host_memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <vector>

namespace ringsim {
namespace {

constexpr Int unbounded = std::numeric_limits<Int>::max();
constexpr Int kibibyte = 1024;

// The number after `key` at the start of a line of a kernel's status file.
std::optional<Int> status_value(const std::filesystem::path& path, std::string_view key = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    Int value = 0;
    if (line.starts_with(key) && std::istringstream(line.substr(key.size())) >> value) return value;
  }
  return std::nullopt;
}

Int left_under_limit(int resource, std::optional<Int> used_kibibytes) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur >= rlim_t{unbounded}) return unbounded;
  return static_cast<Int>(limit.rlim_cur) - (used_kibibytes.value_or(0) * kibibyte);
}

struct GroupFiles {
  std::string_view controller, limit, usage;
  std::array<std::string_view, 2> cache;  // counted as used, but given back on demand
};

constexpr std::array<GroupFiles, 2> group_versions{{
    {"", "memory.max", "memory.current", {"active_file ", "inactive_file "}},
    {"memory",
     "memory.limit_in_bytes",
     "memory.usage_in_bytes",
     {"total_active_file ", "total_inactive_file "}},
}};

Int left_in_group(const std::filesystem::path& folder, const GroupFiles& files) {
  const auto limit = status_value(folder / files.limit);
  if (!limit) return unbounded;
  Int used = status_value(folder / files.usage).value_or(0);
  for (const auto key : files.cache) used -= status_value(folder / "memory.stat", key).value_or(0);
  return *limit - std::max<Int>(used, 0);
}

// Containers and batch systems set a limit on the process's group or on any group above it. The
// folders of these groups; the empty controller is that of version 2, which has one tree for all.
std::vector<std::filesystem::path> group_folders(const std::filesystem::path& root,
                                                 std::string_view controller) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // such as "4:cpu,cpuacct:/job/step"
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(":/", first);
    const std::string controllers = "," + line.substr(first, last - first) + ",";
    if (last == std::string::npos ||
        controllers.find(fmt::format(",{},", controller)) == std::string::npos) {
      continue;
    }
    folders.push_back(root / "sys/fs/cgroup" / controller);
    for (const auto& name : std::filesystem::path(line.substr(last + 2))) {
      folders.push_back(folders.back() / name);
    }
  }
  return folders;
}

Int left_in_groups(const std::filesystem::path& root) {
  Int least = unbounded;
  for (const GroupFiles& files : group_versions) {
    for (const auto& folder : group_folders(root, files.controller)) {
      least = std::min(least, left_in_group(folder, files));
    }
  }
  return least;
}

}  // namespace

HostMemory free_host_memory(const std::string& root) {
  const std::filesystem::path proc = std::filesystem::path(root) / "proc";
  const auto available = status_value(proc / "meminfo", "MemAvailable:");
  HostMemory least{available ? *available * kibibyte : unbounded, "on this computer"};
  const auto tighten = [&](Int bytes, std::string_view bound) {
    if (bytes < least.bytes) least = {std::max<Int>(bytes, 0), bound};
  };
  tighten(left_under_limit(RLIMIT_AS, status_value(proc / "self/status", "VmSize:")),
          "under this process's limit (ulimit -v)");
  tighten(left_under_limit(RLIMIT_DATA, status_value(proc / "self/status", "VmData:")),
          "under this process's limit (ulimit -d)");
  tighten(left_in_groups(root), "under the limit of this container or job");
  return least;
}

void require_host_memory(Int bytes, std::string_view what) {
  // Asking the system costs more than a small allocation does.
  if (bytes < kibibyte * kibibyte) return;
  const HostMemory free = free_host_memory();
  if (bytes > free.bytes) {
    throw input_error("{} needs {} of host memory, but only {} is free {}", what, byte_size(bytes),
                      byte_size(free.bytes), free.bound);
  }
}

Int quota_cores(const std::string& root) {
  Int least = unbounded;
  const auto tighten = [&](Int quota, Int period) {
    if (quota > 0 && period > 0) least = std::min(least, ((quota - 1) / period) + 1);
  };
  for (const auto& folder : group_folders(root, "")) {
    Int quota = 0;  // it stays so for "max"
    Int period = 0;
    std::ifstream(folder / "cpu.max") >> quota >> period;
    tighten(quota, period);
  }
  for (const auto& folder : group_folders(root, "cpu")) {
    tighten(status_value(folder / "cpu.cfs_quota_us").value_or(0),
            status_value(folder / "cpu.cfs_period_us").value_or(0));
  }
  return least;
}

std::string byte_size(Int bytes) {
  constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  auto size = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; size >= kibibyte; size /= kibibyte) ++unit;
  return fmt::format("{:.{}g} {}", size, size < 999 ? 3 : 4, units[unit]);
}

}  // namespace ringsim
