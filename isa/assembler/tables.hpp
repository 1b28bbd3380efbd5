// Works out the words of a program's tables. Only a run with data needs them.
#pragma once

#include <functional>
#include <span>

#include "isa/program/program.hpp"

namespace ringsim {

// Gives `put` each address of each table, with the word that each node holds there. Throws faults
// that name the table's line.
void fill_tables(const Program& program,
                 const std::function<void(Int address, std::span<const float> words)>& put);

}  // namespace ringsim
