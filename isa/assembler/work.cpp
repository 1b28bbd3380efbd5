#include "isa/assembler/work.hpp"

#include <utility>

#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

Error too_many_steps(Int most) {
  return input_error(
      "the kernel takes more than {} steps to assemble; a 'for' loop needs none for its repeats",
      most);
}

}  // namespace

void Work::spend(Int steps) {
  if (open_lists_ == 0) outside_lists_ += steps;
  if (outside_lists_ > most_plain_work) throw too_many_steps(most_plain_work);
  count(steps);
}

void Work::spend_on_entries(Int entries) {
  if (entries > most_list_entries) {
    throw input_error("a list may have {} entries", most_list_entries);
  }
  entries_ += entries;
  if (entries_ > most_entries_in_all) {
    throw input_error("a kernel may make or walk {} entries of lists in all", most_entries_in_all);
  }
  count(entries);
}

void Work::count(Int steps) {
  constexpr Int steps_a_report = 4096;
  steps_ += steps;
  if (steps_ > most_assembly_work(nodes_)) throw too_many_steps(most_assembly_work(nodes_));
  if (steps_ - reported_ >= steps_a_report) report_(steps_ - std::exchange(reported_, steps_));
}

}  // namespace ringsim
