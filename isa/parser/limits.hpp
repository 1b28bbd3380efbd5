// What the assembler refuses, so that no kernel can exhaust the host. docs/running.md gives the two
// that real work can meet: the size of a file and the number of statements.
#pragma once

#include "isa/base/error.hpp"

namespace ringsim {

constexpr Int most_source_bytes = Int{1} << 20;
constexpr Int most_name_length = 100;  // also of a number
constexpr Int most_text_bytes = 1000;
constexpr int most_nesting = 100;           // of brackets and operators, or of blocks, in the text
constexpr int most_call_depth = 64;         // of macros, or of includes
constexpr int most_evaluation_depth = 600;  // of an expression with the functions that it calls
constexpr int most_expression_terms = 4000;
constexpr int most_names = 2000;  // in sight at once
constexpr int most_dimensions = 16;
constexpr int most_phases = 64;
constexpr int most_warnings = 20;  // further ones are dropped
constexpr Int most_statements = 200'000;
constexpr Int most_list_entries = Int{1} << 22;
constexpr Int most_entries_in_all = Int{1} << 25;  // of the lists that are made or walked
constexpr Int most_array_words = Int{1} << 50;
constexpr int most_tables = 1000;
constexpr Int most_table_work = Int{1} << 31;  // terms that the host works out to fill them

// Steps of evaluation. Only lists, which may have an entry for each node, get more on a larger
// machine.
constexpr Int most_plain_work = 4'000'000;
constexpr Int most_assembly_work(Int nodes) { return most_plain_work + (400 * nodes); }

}  // namespace ringsim
