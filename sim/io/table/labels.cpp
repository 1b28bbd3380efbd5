// Skips what stands above and beside a table's numbers: titles, a header, and row labels.
#include <algorithm>
#include <array>

#include "sim/io/number.hpp"
#include "sim/io/table/cells.hpp"
#include "sim/io/table/counting.hpp"
#include "sim/io/table/table.hpp"

namespace ringsim::io {
namespace {

using Cells = std::vector<Cell>;

bool is_label(const Cell& cell) {
  const Content content = content_of(cell.text);
  return content == Content::word || content == Content::other;
}

// Whether a line above the numbers is text. A row with a mistake in it must not pass for text.
bool is_heading(const Cells& cells, const Cells& typical) {
  const auto count = [&](Content content) {
    return std::count_if(cells.begin(), cells.end(),
                         [&](const Cell& cell) { return content_of(cell.text) == content; });
  };
  const auto values = count(Content::value);
  const auto words = count(Content::word);
  const auto unread = [](const Cell& cell) {
    return is_like_number(cell.text) && !is_number(cell.text);
  };
  if (cells.size() == typical.size() && std::any_of(cells.begin(), cells.end(), unread))
    return false;
  if (values == 0) return words > 0 || (count(Content::other) > 0 && typical.size() > 1);
  if (cells.size() == typical.size()) return words > values;
  const bool labelled_row = words == 1 && values > 1 && !typical.empty() && is_label(typical[0]);
  return words >= values || (words > 0 && is_label(cells[0]) && !labelled_row);
}

// Under a header, a row may have many cells of text, as long as the typical row has them too.
bool is_like_row(const Cells& cells, const Cells& typical) {
  Int values = 0;
  Int words = 0;  // where the typical row has values
  for (std::size_t i = 0; i < std::min(cells.size(), typical.size()); ++i) {
    if (content_of(typical[i].text) != Content::value) continue;
    values += content_of(cells[i].text) == Content::value ? 1 : 0;
    words += is_label(cells[i]) ? 1 : 0;
  }
  return values > 0 && values >= words;
}

bool has_no_empty_cell(const Cells& cells) {
  return std::none_of(cells.begin(), cells.end(), [](Cell cell) { return cell.text.empty(); });
}

// R and pandas leave the cell above the row labels empty; other programs name it.
bool names_row_labels(std::string_view corner, bool column_counts) {
  const std::string name = lower_case(corner);
  constexpr std::array always{"", "unnamed: 0", "index", "row", "rownames", "row.names", "label"};
  constexpr std::array if_counting{"#", "i", "id", "idx", "no", "no.", "nr", "nr.", "name"};
  return contains(always, name) || (column_counts && contains(if_counting, name));
}

class LabelSkipper {
 public:
  LabelSkipper(Table& table, const Reading& reading) : table_(table), reading_(reading) {}

  void skip() {
    skip_headings();
    const std::vector<Line> counts = take_count_lines();
    if (!counts.empty()) skip_headings();
    skip_empty_columns();
    find_named_width();
    if (table_.lines.size() > 1) skip_numeric_heading();
    skip_row_labels();
    skip_text_columns();
    table_.lines.insert(table_.lines.begin(), counts.begin(), counts.end());
    table_.count_lines = counts.size();
  }

 private:
  // They are set aside meanwhile, since they have no labels and may stand above the header.
  std::vector<Line> take_count_lines() {
    auto end = table_.lines.begin();
    for (std::size_t total = 0; end + 1 != table_.lines.end(); ++end) {
      const std::size_t counts = counts_in(end->text).size();
      total += counts;
      if (counts == 0 || total > 3 || cells_of(*end).size() >= width()) break;
      if (fills_header(*end)) break;
    }
    std::vector<Line> taken(table_.lines.begin(), end);
    table_.lines.erase(table_.lines.begin(), end);
    return taken;
  }

  // The OSU benchmarks name their columns in a remark, and may end each row with "Pass".
  [[nodiscard]] bool ends_in_verdicts(const Cell& last) const {
    const auto names_it = [](Line remark) { return trimmed(remark.text).ends_with(" Validation"); };
    return last.text == "Pass" &&
           std::any_of(table_.remarks.begin(), table_.remarks.end(), names_it);
  }

  // Under a header, a column without any number is text, wherever it stands.
  void skip_text_columns() {
    const Cells last = cells_of(table_.lines.back());
    if (header_.empty() && !last.empty() && ends_in_verdicts(last.back())) {
      table_.text_columns.push_back(last.size() - 1);
      table_.may_have_sizes = false;
    }
    if (header_.size() < last.size()) return;
    const std::size_t columns = std::min(header_.size(), row_width(last));
    for (std::size_t i = 0; i < last.size(); ++i) {
      const auto has_text = [&](Line line) {
        const Cells cells = cells_of(line);
        return cells.size() == last.size() && is_label(cells[i]);
      };
      if (content_of(last[i].text) != Content::word ||
          !std::all_of(table_.lines.begin(), table_.lines.end(), has_text)) {
        continue;
      }
      table_.text_columns.push_back(i);
      table_.may_have_sizes = false;
      reading_.note_at(table_.lines[0].number, "skipped the column {}, which holds text",
                       shown(header_[header_.size() - columns + i].text));
    }
  }

  void skip_row_labels() {
    const Cells column = first_column(0);
    if (width() < 2) return;
    check_totals(column.back().text);
    const auto start = counts_from(column);
    if (is_index(column) || (header_.empty() && start == 0 && is_pandas_index(table_, reading_))) {
      reading_.note_at(table_.lines[0].number, "skipped the first column, which labels the rows");
      ++table_.margin;
      table_.may_have_sizes = false;
    } else if (!header_.empty() && start && column.size() > 1) {
      reading_.note_at(table_.lines[0].number,
                       "the first column counts the rows but is read as numbers; to skip it, "
                       "name it 'index'");
    }
  }

  [[nodiscard]] Cells cells_of(Line line) const {
    return split_cells(line, table_.separator, table_.margin, reading_);
  }
  [[nodiscard]] std::size_t width() const { return cells_of(table_.lines.back()).size(); }

  // With the empty cells that the row may end in.
  [[nodiscard]] std::size_t row_width(const Cells& row) const {
    return std::max(row.size() + table_.margin, table_.named_width) - table_.margin;
  }

  // Whether the header names every column, and the line has a cell, empty or not, for each name.
  [[nodiscard]] bool fills_header(Line line) const {
    const Cells names = split_cells(header_line_, table_.separator, 0, reading_);
    return table_.separator != ' ' && names.size() > 1 && has_no_empty_cell(names) &&
           fills(line.text, table_.separator, names.size());
  }

  // With its label dropped, a spreadsheet's row of sums would pass for a row of the matrix.
  void check_totals(std::string_view last_label) const {
    constexpr std::array names{"total", "totals", "grand total", "sum",
                               "summe", "gesamt", "totale",      "all"};
    if (!contains(names, lower_case(last_label))) return;
    throw reading_.error_at(table_.lines.back().number,
                            "the row {} may hold totals; delete it, or give it another label",
                            shown(last_label));
  }

  [[nodiscard]] Cells first_column(std::size_t from) const {
    Cells column;
    reading_.make_room(column, table_.lines.size());
    for (std::size_t i = from; i < table_.lines.size(); ++i) {
      CellReader cells(table_.lines[i].text, table_.separator);
      for (std::size_t skipped = 0; skipped < table_.margin; ++skipped) cells.next();
      column.push_back(cells.next().value_or(Cell{}));
    }
    return column;
  }

  void skip_headings() {
    const Line typical = typical_line(table_);
    const Cells typical_cells = cells_of(typical);
    auto first = table_.lines.begin();
    for (std::size_t names = 0; first != table_.lines.end(); ++first) {
      const Cells cells = cells_of(*first);
      if (!is_heading(cells, typical_cells) || !counts_in(first->text).empty()) break;
      const bool under_header =
          names > 1 && fills(first->text, table_.separator, std::max(names, typical_cells.size()));
      if (under_header && is_like_row(cells, typical_cells)) break;
      if (cells.size() + 1 >= typical_cells.size()) names = cells.size();
    }
    if (first == table_.lines.end()) {
      throw reading_.error_at(typical.number, "no line is a row of numbers; this one is {}",
                              shown(typical.text));
    }
    const auto count = first - table_.lines.begin();
    constexpr int most_notes = 4;
    for (auto line = table_.lines.begin(); line != first; ++line) {
      const bool header = cells_of(*line).size() + 1 >= typical_cells.size();
      if (header) header_line_ = *line;
      table_.add_heading(*line);
      if (count > most_notes) continue;
      if (header && line + 1 == first) {
        reading_.note_at(line->number, "took {} as the header", shown(line->text));
      } else {
        reading_.note_at(line->number, "skipped the title {}", shown(line->text));
      }
    }
    if (count > most_notes) {
      reading_.note_at(table_.lines[0].number, "skipped {} lines of text, starting with {}", count,
                       shown(table_.lines[0].text));
    }
    table_.lines.erase(table_.lines.begin(), first);
  }

  // A sheet's numbers need not start in its first column.
  void skip_empty_columns() {
    std::size_t margin = std::string_view::npos;
    for (const Line& line : table_.lines) {
      CellReader cells(line.text, table_.separator);
      std::size_t empty = 0;
      for (auto cell = cells.next(); cell && cell->text.empty(); cell = cells.next()) ++empty;
      margin = std::min(margin, empty);
    }
    const Line last = table_.lines.back();
    // A column that has a name but no numbers is missing, not a margin.
    if (width() <= margin || fills_header(last)) margin = 0;
    if (margin > 0)
      reading_.note_at(last.number, "skipped {} before the numbers",
                       counted(static_cast<Int>(margin), "empty column"));
    table_.margin = margin;
    header_ = cells_of(header_line_);
  }

  void find_named_width() {
    if (table_.headings.empty() && table_.remarks.empty()) return;
    const Line last = table_.lines.back();
    std::size_t cells = table_.margin + std::max(width(), cells_of(table_.lines[0]).size());
    // The last columns may have names and be empty. That of the row labels needs no name.
    const std::size_t names = table_.margin + header_.size();
    if (names > cells && header_.size() > 1 &&
        has_no_empty_cell({header_.begin() + 1, header_.end()}) &&
        fills(last.text, table_.separator, names)) {
      cells = names;
    }
    table_.named_width = cells;
  }

  // A first line of numbers that numbers the columns.
  void skip_numeric_heading() {
    const Line line = table_.lines[0];
    const Cells cells = cells_of(line);
    const Cells below = cells_of(table_.lines[1]);
    if (cells.empty() || below.empty() || !numbers_columns(cells, below)) return;
    if (fills_header(line) && !are_quoted_numbers(cells)) return;
    reading_.note_at(line.number, "skipped the header {}", shown(line.text));
    table_.lines.erase(table_.lines.begin());
    table_.may_have_sizes = false;
    header_ = cells;
    // Whatever the corner holds, it is not a number of the matrix, and neither is its column.
    if (cells.size() < below.size()) header_.insert(header_.begin(), Cell{});
    if (content_of(cells[0].text) != Content::value) header_[0] = Cell{};
  }

  [[nodiscard]] bool numbers_columns(const Cells& cells, const Cells& below) const {
    const Cells column = first_column(1);
    const bool labelled = std::all_of(column.begin(), column.end(), is_label);
    if (cells.size() + 1 == below.size()) {
      return counts_from(cells) == 0 && (labelled || counts_from(column) == 0);
    }
    if (cells.size() != below.size()) return false;
    const Content corner = content_of(cells[0].text);
    if (corner == Content::value) {
      return (are_quoted_numbers(cells) && !below.back().quoted) ||
             (header_.empty() && counts_from(cells) == 0 && is_pandas_header(table_, reading_));
    }
    if (cells.size() < 2) return false;
    const auto start = counts_from({cells.begin() + 1, cells.end()});
    if (corner == Content::empty) {
      return cells[0].quoted || labelled || start == 0 || (start && counts_from(column));
    }
    const bool named = names_row_labels(cells[0].text, true) && !is_number(cells[0].text);
    return labelled ? named : (named || cells.size() > 2) && start && counts_from(column);
  }

  [[nodiscard]] bool is_index(const Cells& column) const {
    const Cells first = cells_of(table_.lines[0]);
    if (first.size() < 2) return false;
    if (are_quoted_numbers(column) && !first.back().quoted) return true;
    // Without a header, labels that start like numbers must be dates or times, not mistakes.
    const auto plainly_label = [&](const Cell& cell) {
      const auto marks = std::count_if(cell.text.begin(), cell.text.end(),
                                       [](char c) { return contains("-/:.", c); });
      return is_label(cell) &&
             (!header_.empty() || marks > 1 || content_of(cell.text) == Content::word);
    };
    if (std::all_of(column.begin(), column.end(), plainly_label)) {
      return column.size() > 1 || !header_.empty();
    }
    if (header_.empty()) return false;
    const auto start = counts_from(column);
    if (header_.size() == row_width(first)) {
      return names_row_labels(header_[0].text, start.has_value()) && !header_[1].text.empty();
    }
    // R's write.table and pandas' to_string have no cell above the labels. A title may have as many
    // words by chance.
    const bool indented = header_line_.text.starts_with("  ") && start == 0;
    return header_.size() + 1 == row_width(first) && start &&
           (header_[0].quoted || header_[0].text == "V1" || indented ||
            (table_.separator != ' ' && header_.size() > 1));
  }

  Table& table_;
  Reading reading_;
  Line header_line_;
  Cells header_;  // after the margin
};

}  // namespace

void skip_labels(Table& table, const Reading& reading) { LabelSkipper(table, reading).skip(); }

}  // namespace ringsim::io
