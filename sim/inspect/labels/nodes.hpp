// Puts labelled inputs on the nodes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/inspect/labels/labeller.hpp"
#include "sim/task/run/run.hpp"

namespace ringsim {

// The most products of real numbers that labels follow: 128x128x128, or 80x80x80 if complex.
constexpr Int most_labelled_products = Int{1} << 21;
// The most words of memory, over all nodes, that are executed one instruction at a time.
constexpr Int most_lockstep_words = Int{1} << 25;

// Why the run is too large for labels, if it is.
std::optional<std::string> label_obstacle(const Plan& plan);

// Throws a fault if the program passes most_lockstep_words.
void require_lockstep_size(const Program& program);

// The nodes before the run. Without `values` the operands are zeros, which labels do not mind.
// Throws a fault if the run is too large. The plan must outlive the nodes.
LabelledNodes starting_nodes(const Plan& plan, const Inputs* values, bool labels);

}  // namespace ringsim
