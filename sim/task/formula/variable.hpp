// The named arrays of a problem, and the formulas that give their entries.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "sim/task/formula/number.hpp"

namespace ringsim {

// A formula that sums the products of two inputs over one index: result = left * right, as
// matrices. A vector is a row on the left and a column on the right.
struct ProductForm {
  int left = 0;  // in ProblemFormulas::variables
  int right = 0;
  bool left_transposed = false;  // it is stored with the summed index first
  bool right_transposed = false;
  Int rows = 1;
  Int depth = 1;
  Int columns = 1;
};

// The seeded number that each entry of a generated input is made from.
struct Draw {
  bool integer = true;  // else a fraction
  Int terms = 1;        // integers are so small that sums of this many products are exact
};

struct Variable {
  enum class Role : std::uint8_t { input, helper, output };

  std::string name;
  Position position;
  Role role = Role::input;
  std::vector<Int> extents{};
  std::vector<std::string> extent_names{};  // such as "n"; empty for an expression
  int parts = 1;                            // 2 if it is complex in this run
  bool may_be_complex = false;              // under any --type
  std::vector<std::string> columns{};       // names for the last index, such as "mass or m"
  float padding = 0;

  // Of one entry, whose indices are the first counters. An input's makes the entry from its draw.
  std::optional<Number> formula{};
  Draw draw{};
  std::optional<ProductForm> product{};
  std::optional<ProductForm> chained{};  // the same, but its left factor is such a product too
  bool recurrent = false;                // its entries are worked out in turn; see recurrence.cpp
  bool on_demand = false;                // and only those that are read
  bool sorted = false;                   // afterwards, along the last index

  [[nodiscard]] Int entries() const {
    Int count = 1;
    for (const Int extent : extents) count *= extent;
    return count;
  }
  // As a matrix, the first index goes down and all others go across.
  [[nodiscard]] Int rows() const { return extents.empty() ? 1 : extents.front(); }
  [[nodiscard]] Int row_length() const { return entries() / rows(); }
  // "C[2,3]".
  [[nodiscard]] std::string entry_name(Int entry) const;
};

// The channels of a Source, for an array that is computed.
inline constexpr std::array stored_fields{&Real::value, &Real::scale, &Real::roundings,
                                          &Real::terms};

struct ProblemFormulas {
  Graph graph;
  std::vector<Variable> variables;
  // The outputs and helpers that have a formula. Each reads those before it. A recurrent one may
  // also read other recurrent ones.
  std::vector<int> order;
  // If not, each row of a computed array needs only the inputs, and the same row of the others.
  bool reads_other_rows = false;
};

}  // namespace ringsim
