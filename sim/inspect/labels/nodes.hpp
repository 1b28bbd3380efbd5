// Puts labelled operands on the nodes, and finds the words of a matrix there again.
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
LabelledNodes starting_nodes(const Plan& plan, const Operands* values, bool labels);

struct Spot {
  Int address = 0;
  Int node = 0;
};

// Where the host looks for each word of a matrix, in the order of Matrix::values.
std::vector<Spot> spots_of(const Placement& placement, Int nodes);

}  // namespace ringsim
