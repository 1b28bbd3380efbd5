// libFuzzer's entry point. In an ordinary build, a main that replays the files of a folder.
#include <cstdint>
#include <filesystem>

#include "isa/base/error.hpp"
#include "sim/io/files.hpp"
#include "tests/fuzz/target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    ringsim::fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const ringsim::Error& error) {
    ringsim::promise(*error.what() != '\0', "a refusal has a message");
  }
  return 0;
}

#ifndef RINGSIM_LIBFUZZER
int main(int argc, char** argv) try {
  ringsim::promise(argc == 2, "the one argument is a folder of cases");
  int cases = 0;
  for (const auto& file : std::filesystem::directory_iterator(argv[1])) {
    std::fprintf(stderr, "%s\n", file.path().c_str());
    const std::string bytes = ringsim::read_file(file.path(), 1 << 20);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
    ++cases;
  }
  return cases > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "failed: %s\n", error.what());
  return 1;
}
#endif
