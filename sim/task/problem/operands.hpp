// The inputs of a run: a user's, or generated ones.
#pragma once

#include "isa/base/random.hpp"
#include "sim/task/formula/evaluation.hpp"
#include "sim/task/problem/problem.hpp"

namespace ringsim {

// Integers from -8 to 8, or fewer if sums of `terms` products could pass 2^24. None is zero, so
// that no product can go missing unseen, and every sum is exact in whatever order it is taken.
Matrix random_integers(Int rows, Int columns, int parts, Int terms, Random& random,
                       const Host& host = {});

// The user's arrays in the problem's shapes and types, or else seeded ones.
Inputs make_inputs(const Problem& problem, const std::vector<UserArray>& given, std::uint64_t seed,
                   const Host& host = {});

}  // namespace ringsim
