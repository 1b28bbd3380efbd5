// Refuses work that the host has no memory for, before the memory is asked for.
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

// "512 bytes", "1.5 MiB", "16 GiB".
std::string byte_size(Int bytes);

}  // namespace ringsim
