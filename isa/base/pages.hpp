// Large buffers on the host.
#pragma once

#include <cstddef>
#include <cstdint>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace ringsim {

constexpr std::size_t huge_page = std::size_t{2} << 20;

// For memory that is not yet touched. Huge pages save most of its page faults and address
// translations.
inline void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE) && !defined(__EMSCRIPTEN__)
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % huge_page;
  if (bytes < skipped + huge_page) return;
  madvise(static_cast<char*>(start) + skipped, (bytes - skipped) / huge_page * huge_page,
          MADV_HUGEPAGE);
#endif
}

// For a vector or a string.
template <class Buffer>
void reserve_large(Buffer& buffer, std::size_t size) {
  buffer.reserve(size);
  ask_for_huge_pages(buffer.data(), size * sizeof buffer[0]);
}

}  // namespace ringsim
