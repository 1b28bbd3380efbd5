// Shows that a kernel is right for all operands of one size, or says what is wrong with it.
//
// The kernel runs on labels in place of numbers (label.hpp, labeller.hpp). Each output's label is
// then multiplied out (terms.hpp), and compared with the terms of its formula (finding.hpp). The
// same labels give the pictures of a run (picture.hpp). docs/debugging.md states what a proof
// assumes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/inspect/labels/labeller.hpp"

namespace ringsim {

struct Verdict {
  enum class Kind : std::uint8_t { proven, wrong, cannot_prove };

  Kind kind = Kind::proven;
  // As in "C[2,1] lacks A[2,3]·B[3,1] and holds A[2,3]·B[2,1], formed at ...".
  std::string message;
  Int wrong_entries = 0;  // of the result
  // The operation to look at, if there is one. Session::seek(occurrence->instruction) stops before
  // it.
  std::optional<Occurrence> occurrence;
  std::vector<Location> where;  // its place, then the macro calls that led there
  // An earlier statement that the message names as the likely cause, and its places.
  std::optional<int> cause{};
  std::vector<Location> cause_where{};
};
constexpr std::array<std::string_view, 3> verdict_names{"proven", "wrong", "cannot prove"};

// The nodes multiply the padding too, and a proof executes at most this many products with it.
constexpr Int most_padded_products = Int{1} << 30;

// Of all outputs together, where the problem is no plain product.
constexpr Int most_proven_terms = Int{1} << 23;

// Why `prove` would refuse the run, if it would: the form of its formula, or its size.
std::optional<Error> proof_obstacle(const Plan& plan);

// Executes the program on labels, for as long as `go_on` says so. That is called after each
// instruction, with the number of those before it.
using GoOn = std::function<bool(const Step& step, Int count, const LabelledNodes& nodes)>;
LabelledNodes run_on_labels(const Plan& plan, const Host& host, const GoOn& go_on);

// Throws proof_obstacle() and the program's own faults.
Verdict prove(const Plan& plan, const Host& host = {});

// The verdict on nodes that have run the whole program with labels.
Verdict judge(const Plan& plan, const LabelledNodes& nodes, const Host& host = {});

}  // namespace ringsim
