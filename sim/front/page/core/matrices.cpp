// Reads a user's matrix file with the program's own readers.
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/commands/report/table.hpp"
#include "sim/front/page/core/calls.hpp"
#include "sim/io/host_memory.hpp"
#include "sim/io/matrix_file.hpp"

// The readers ask before they allocate. A browser does not say what it has, so the page has a
// limit.
void ringsim::require_host_memory(Int bytes, std::string_view what) {
  constexpr Int most_bytes = Int{16} << 20;
  if (bytes <= most_bytes) return;
  throw input_error(
      "{} needs more than {} MiB, which is too large for the page; use the command line", what,
      most_bytes >> 20);
}

namespace ringsim::web {

Json matrix_call(const Json& input) {
  const auto bytes = input.at("bytes").get<std::vector<unsigned char>>();
  std::vector<std::string> notes;
  const Matrix matrix = parse_matrix(std::string(bytes.begin(), bytes.end()),
                                     input.at("name").get<std::string>(), notes);
  // The page keeps a matrix as a text, in which the columns must keep their names. A cell without a
  // number is NaN there, which the run refuses only if it uses that column.
  std::string header;
  for (const auto& [names, may_be_prose] : matrix.headings) {
    header += (may_be_prose ? "# " : "# columns: ") + csv_line(names);
  }
  Json values = Json::array();
  for (const float value : matrix.values)
    values.push_back(std::isnan(value) ? Json("NaN") : Json(value));
  return {{"header", header},
          {"columns", matrix.columns},
          {"parts", matrix.parts},
          {"values", values},
          {"notes", notes}};
}

}  // namespace ringsim::web
