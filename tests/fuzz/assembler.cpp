// Fuzzes the assembler, and the listing, the tables and the timing of what it accepts.
#include <algorithm>
#include <array>
#include <cctype>
#include <random>

#include "isa/listing.hpp"
#include "isa/tables.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/run.hpp"
#include "tests/fuzz/target.hpp"

void ringsim::fuzz(std::string_view bytes) {
  std::vector<std::string> notes;
  static const Machine machine =
      parse_machine(builtin_machine("ring-4").value_or(""), "ring-4", {}, notes);
  Request request;
  request.kernel = {"fuzzed", {"fuzzed", std::string(bytes)}};
  request.machine = machine;
  request.timing_only = true;
  request.max_cycles = 100'000;

  // A long run is allowed as long as Ctrl-C can stop it; one that never polls is a timeout.
  Host host;
  host.poll = [polls = 0](Int /*instructions*/) mutable {
    if (++polls > 20) throw Error(Error::Kind::stopped, "stopped");
  };
  const Plan plan = make_plan(request, host);
  listing(plan.program);
  fill_tables(plan.program,
              [&](Int /*address*/, std::span<const float> /*words*/) { host.poll(0); });
  const Report report = run_plan(request, plan, host).report;
  Int cycles = 0;
  for (const Phase& phase : report.phases) cycles += phase.counts.cycles;
  promise(cycles == report.total.cycles, "the phases add up to the total");
  promise(cycles >= 0 && cycles <= request.max_cycles, "a run keeps to its cycle limit");
}

#ifdef RINGSIM_LIBFUZZER
extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t most);

// Changed bytes seldom get past the parser. So most changes swap a word for another of the kernel's
// or for an extreme number.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(data, size);
  std::vector<std::string_view> words;
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  for (auto at = text.begin(); at != text.end();) {
    const auto start = std::find_if(at, text.end(), in_word);
    at = std::find_if_not(start, text.end(), in_word);
    if (start != at) words.emplace_back(start, at);
  }
  if (words.empty() || random() % 4 == 0) return LLVMFuzzerMutate(data, size, most);
  constexpr std::array numbers{"0",
                               "(-1)",
                               "129",
                               "65536",
                               "2147483648",
                               "4294967297",
                               "pow(2, 62)",
                               "9223372036854775807",
                               "(-9223372036854775807 - 1)",
                               "[]",
                               "0.5",
                               "inf",
                               "3e38",
                               "[0.5, 1]",
                               "node"};
  const std::string_view old = words[random() % words.size()];
  const std::string word(random() % 2 == 0 ? numbers[random() % numbers.size()]
                                           : words[random() % words.size()]);
  text.replace(old.data() - text.data(), old.size(), word);
  return text.copy(data, most);
}
#endif
