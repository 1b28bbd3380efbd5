// What the host grants this process. Work that has no room is refused before it asks for memory.
#pragma once

#include <string>
#include <string_view>

#include "isa/base/error.hpp"

namespace ringsim {

struct HostMemory {
  Int bytes = 0;           // how many more this process can take
  std::string_view bound;  // what sets that figure
};

// The tightest of the available memory, the process's limits and its control groups' limits.
// `root` is the folder that holds proc/ and sys/.
HostMemory free_host_memory(const std::string& root = "/");

// Throws if `bytes` more would not fit. The message reads "`what` needs 3 GiB of host memory...".
void require_host_memory(Int bytes, std::string_view what);

// How many cores' worth of time a container or batch job is granted, rounded up. Without a quota it
// is the largest Int.
Int quota_cores(const std::string& root = "/");

// "512 bytes", "1.5 MiB", "16 GiB".
std::string byte_size(Int bytes);

}  // namespace ringsim
