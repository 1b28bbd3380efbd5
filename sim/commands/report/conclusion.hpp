// Which of several kernels is fastest, by how much, and why. It is worked out from their counts.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/task/run/report.hpp"

namespace ringsim {

// Kernels are ranked only against others that do the same work.
bool same_work(const Problem& a, const Problem& b);
// A result that is wrong or doubtful takes no place.
inline bool is_ranked(const Report& report) { return !report.check || report.check->passed; }

// Whole sentences about runs on one machine: one for the fastest kernel, and one for each of the
// next two, and one if overheads leave the order open. There are none for a single run.
std::vector<std::string> conclusion(std::span<const Report> reports);

// What a ranking of these kernels must add, unless they were tuned.
std::string tuning_caveat(std::span<const std::string> kernels);
// The same for these runs. It is empty unless two or more are ranked and not tuned.
std::string tuning_caveat(std::span<const Report> reports);

// A user's kernel whose result was not checked. If such kernels win, the ranking adds the caveat.
bool is_unchecked_file(const Report& report);
std::string unchecked_caveat(const std::vector<std::string>& kernels);

// "56 % of its cycles on starting short instructions ...", if those are a third of an untuned run.
std::optional<std::string> heavy_overhead(const Report& report);

}  // namespace ringsim
