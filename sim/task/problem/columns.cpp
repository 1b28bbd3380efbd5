#include "sim/task/problem/columns.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

using Names = std::vector<std::string>;

// "Mass (kg)" and "mass [kg]" are "mass".
std::string bare_name(const std::string& cell) {
  const std::string name = cell.substr(0, cell.find_first_of("(["));
  return lower_case(name.substr(0, name.find_last_not_of(' ') + 1));
}

// A column is declared as "mass", or as "mass or m".
Names names_of(std::string_view column) {
  constexpr std::string_view between = " or ";
  Names names;
  for (std::size_t end = 0; end != std::string_view::npos;) {
    end = column.find(between);
    names.emplace_back(column.substr(0, end));
    if (end != std::string_view::npos) column.remove_prefix(end + between.size());
  }
  return names;
}

Names first_names(const Variable& array) {
  Names names;
  for (const std::string& column : array.columns) names.push_back(names_of(column)[0]);
  return names;
}

std::vector<Int> places_named(const std::string& name, const Names& heading) {
  std::vector<Int> places;
  for (Int i = 0; i < std::ssize(heading); ++i) {
    if (bare_name(heading[i]) == lower_case(name)) places.push_back(i);
  }
  // Letter case counts only where it tells two columns apart, as m and M.
  const auto other_case = [&](Int place) { return heading[place] != name; };
  if (!std::all_of(places.begin(), places.end(), other_case)) std::erase_if(places, other_case);
  return places;
}

// The earliest of the column's names that the heading has counts. A later name must stand there
// once, so that the units "m m m kg" do not name a column m.
std::vector<Int> places_of(const std::string& column, const Names& heading) {
  const Names names = names_of(column);
  for (const std::string& name : names) {
    std::vector<Int> places = places_named(name, heading);
    if (places.size() == 1 || (places.size() > 1 && name == names[0])) return places;
  }
  return {};
}

// The line above the table that has most of the array's column names, or null if none has any. A
// line that may be prose counts only if it has half of them.
const Names* heading_for(const Matrix& matrix, const Variable& array) {
  const Names* best = nullptr;
  Int most = 1;
  for (const Heading& line : matrix.headings) {
    const Names& heading = line.names;
    const auto has = [&](const std::string& column) { return !places_of(column, heading).empty(); };
    const Int found = std::count_if(array.columns.begin(), array.columns.end(), has);
    if (line.may_be_prose && 2 * found < std::ssize(array.columns)) continue;
    if (found >= most) best = &heading;
    most = std::max(most, found);
  }
  return best;
}

std::vector<Int> chosen_columns(const UserArray& given, const Names& heading,
                                const Variable& array) {
  std::vector<Int> chosen;
  for (const std::string& column : array.columns) {
    const std::vector<Int> places = places_of(column, heading);
    if (places.size() != 1) {
      Names names = names_of(column);
      if (!places.empty()) names.resize(1);
      for (std::string& name : names) name = fmt::format("'{}'", name);
      throw option_error("{} has {} named {}; its columns of numbers are {}, and {} needs {}",
                         given.file, places.empty() ? "no column" : "several columns",
                         listed(names), listed(heading, "and"), array.name, columns_text(array))
          .in_file(given.file);
    }
    if (contains(chosen, places[0])) {
      throw option_error("{}: the column '{}' may be either of two columns of {}, which has {}",
                         given.file, heading[places[0]], array.name, columns_text(array))
          .in_file(given.file);
    }
    chosen.push_back(places[0]);
  }
  return chosen;
}

// The array's columns in the order in which a line of text mentions them, if it mentions all.
Names order_in(std::string text, const Variable& array) {
  const auto apart = [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; };
  std::replace_if(text.begin(), text.end(), apart, ' ');
  text = " " + lower_case(text) + " ";
  std::map<std::size_t, std::string> places;
  for (const std::string& column : array.columns) {
    const Names names = names_of(column);
    std::size_t place = std::string::npos;
    for (const std::string& name : names) {
      if (place == std::string::npos) place = text.find(" " + lower_case(name) + " ");
    }
    places[place] = names[0];
  }
  if (places.contains(std::string::npos) || places.size() < array.columns.size()) return {};
  Names order;
  for (const auto& [place, column] : places) order.push_back(column);
  return order;
}

// For a file whose columns are taken in their order.
std::optional<std::string> order_note(const UserArray& given, const Variable& array) {
  const Names columns = first_names(array);
  for (const std::string& remark : given.matrix->remarks) {
    const Names order = order_in(remark, array);
    if (order.empty() || order == columns) continue;
    return fmt::format(
        "{}: the columns are taken as {}, though the text above them mentions {}; a header in a "
        "table must hold the names alone",
        given.file, listed(columns, "and"), listed(order, "and"));
  }
  if (given.matrix->headings.empty()) return std::nullopt;
  return fmt::format("{}: no column is named {}, so the columns are taken in that order",
                     given.file, listed(columns));
}

bool is_real(const Matrix& matrix, const std::vector<Int>& columns) {
  for (Int row = 0; matrix.parts == 2 && row < matrix.rows; ++row) {
    for (const Int column : columns) {
      if (matrix.at(row, column, 1) != 0) return false;
    }
  }
  return true;
}

}  // namespace

std::shared_ptr<const Matrix> by_column_names(const UserArray& given, const Variable& array) {
  const Matrix& from = *given.matrix;
  const Names* heading = heading_for(from, array);
  const auto chosen =
      heading == nullptr ? std::vector<Int>() : chosen_columns(given, *heading, array);
  try {
    if (heading == nullptr) from.require_numbers();
    for (const Int column : chosen) from.require_numbers_in(column);
  } catch (const Error& error) {
    throw error.about(Error::Topic::option);  // the kernel that is being read is not to blame
  }
  if (heading == nullptr) return given.matrix;
  // The complex numbers may all be in other columns.
  const int parts = array.parts == 1 && is_real(from, chosen) ? 1 : from.parts;
  auto matrix = std::make_shared<Matrix>(from.rows, std::ssize(chosen), parts);
  for (Int row = 0; row < from.rows; ++row) {
    for (Int i = 0; i < matrix->columns * parts; ++i) {
      const int part = static_cast<int>(i % parts);
      matrix->at(row, i / parts, part) = from.at(row, chosen[i / parts], part);
    }
  }
  return matrix;
}

std::string columns_text(const Variable& array) {
  Names columns;
  for (const std::string& column : array.columns) {
    const Names names = names_of(column);
    columns.push_back(names[0]);
    if (names.size() > 1)
      columns.back() += " (or " + listed({names.begin() + 1, names.end()}) + ")";
  }
  return listed(columns, "and");
}

std::optional<std::string> columns_note(const UserArray& given, const Variable& array) {
  if (array.columns.empty()) return std::nullopt;
  const Names* heading = heading_for(*given.matrix, array);
  if (heading == nullptr) return order_note(given, array);
  const std::vector<Int> chosen = chosen_columns(given, *heading, array);
  Names skipped;
  for (Int i = 0; i < std::ssize(*heading); ++i) {
    if (!contains(chosen, i)) skipped.push_back((*heading)[i]);
  }
  if (skipped.empty()) return std::nullopt;
  return fmt::format("{}: skipped the column{} {}, which {} does not have", given.file,
                     skipped.size() > 1 ? "s" : "", listed(skipped, "and"), array.name);
}

}  // namespace ringsim
