// The result of a search for bases. docs/bases.md defines the keys and columns.
#pragma once

#include <string>

#include "sim/commands/report/json.hpp"
#include "sim/task/bases/bases.hpp"

namespace ringsim {

Json to_json(const Bases& base);

std::string bases_text(const Machine& machine, Purpose purpose, const BasesResult& result);
std::string bases_json(const Machine& machine, Purpose purpose, const BasesResult& result);
std::string bases_csv(const Machine& machine, Purpose purpose, const BasesResult& result);

}  // namespace ringsim
