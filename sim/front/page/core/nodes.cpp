#include "sim/front/page/core/nodes.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "isa/base/strings.hpp"
#include "isa/program/names.hpp"
#include "sim/front/page/core/arrays.hpp"
#include "sim/front/page/core/summary.hpp"

namespace ringsim::web {
namespace {

using Rows = std::span<const PictureRow>;

// Past these, the page has no room for single pieces.
constexpr Int most_pieces = 600;          // of an array, on all nodes
constexpr Int most_listed_pieces = 128;   // of an array, on the chosen node
constexpr Int most_register_columns = 6;  // on the nodes of a kernel without a problem
constexpr Int most_result_edge = 128;
constexpr Int most_shown_words = 4;  // as numbers on one chip

constexpr std::array<std::string_view, 7> kind_names{"unwritten", "numbers", "a",       "b",
                                                     "c",         "mixed",   "computed"};

Json chip_json(const Summary& summary) {
  return {{"kind", kind_names[static_cast<int>(summary.kind)]},
          {"text", summary.text},
          {"filled", summary.filled},
          {"place", summary.place},
          {"wrong", summary.wrong}};
}

// The array and the block that a word is an entry of, or a sum for.
std::optional<std::pair<int, Cell>> block_of(const Ledger& ledger, Label label) {
  const ProblemWords& words = ledger.words();
  const std::optional<Int> operand = ledger.operand(label);
  if (!operand && (label == no_label || ledger.tally(label).word < 0)) return std::nullopt;
  const Entry entry = operand ? words.operand(*operand) : words.result(ledger.tally(label).word);
  return std::pair(entry.variable, words.block_of(entry));
}

Json chip_json(const Piece& piece) {
  const double filled =
      static_cast<double>(piece.terms) / static_cast<double>(std::max<Int>(1, piece.due));
  return chip_json(Summary{piece.kind, piece.text, filled, 0, piece.wrong});
}

// The rows that a load, a store or a shift goes to or comes from.
Rows rows_of(Rows rows, const Event* event) {
  if (event == nullptr || !info(event->step.instruction->opcode).touches_memory()) return {};
  if (event->step.length() == 0) return {};
  const Int from = event->step.address;
  const Int to = from + event->step.length();
  const auto before = [&](auto test) {
    return std::partition_point(rows.begin(), rows.end(), test) - rows.begin();
  };
  const auto first = before([&](const PictureRow& row) { return row.address + row.words <= from; });
  return rows.subspan(first,
                      before([&](const PictureRow& row) { return row.address < to; }) - first);
}

bool among(Rows rows, const PictureRow& row) {
  return !rows.empty() && rows.front().address <= row.address && row.address <= rows.back().address;
}

std::vector<Rows> by_array(Rows rows) {
  std::vector<Rows> arrays;
  for (std::size_t first = 0, next = 1; next <= rows.size(); ++next) {
    if (next < rows.size() && rows[next].slot > 0) continue;
    arrays.push_back(rows.subspan(first, next - first));
    first = next;
  }
  return arrays;
}

bool holds(const RegisterRun& run, const Instruction& instruction, int number) {
  return run.used() && run.first <= number && number <= run.at(instruction.length - 1);
}

class NodesWriter {
 public:
  NodesWriter(const Session& session, Int chosen, const Event* message)
      : session_(session),
        plan_(session.plan()),
        nodes_(plan_.program.nodes),
        chosen_(chosen),
        last_(session.events().empty() ? nullptr : &session.events().back()) {
    // The arrays that are in sight at the end, so that the drawing keeps its shape.
    if (!plan_.layout || session.ledger() != nullptr) {
      picture_ =
          ring_picture(plan_, session.nodes(), static_cast<int>(plan_.program.statements.size()));
    }
    used_ = rows_of(picture_.rows, last_);
    arriving_ = rows_of(picture_.rows, message);
    if (last_ != nullptr && session.ledger() != nullptr) find_factors(*last_->step.instruction);
  }

  [[nodiscard]] Json json() const {
    Json json{{"active", Json::array()},
              {"arrays", plan_.layout ? Json::array() : register_columns()},
              {"packets", arriving_.empty() ? Json::array() : summaries(arriving_)},
              {"result", result()},
              {"registers", registers()}};
    for (Int node = 0; node < nodes_; ++node)
      json["active"].push_back(session_.nodes().active(node));
    for (const Rows rows : by_array(picture_.rows)) json["arrays"].push_back(array(rows));
    return json;
  }

 private:
  void find_factors(const Instruction& instruction) {
    if (info(instruction.opcode).form != Form::multiply_add) return;
    for (const RegisterRun& run : {instruction.d, instruction.a, instruction.b, instruction.c}) {
      for (Int i = 0; i < instruction.length; ++i) {
        const Label label = session_.nodes().in_register(run.at(i), chosen_).label;
        if (const auto block = block_of(*session_.ledger(), label)) factors_.push_back(*block);
      }
    }
  }

  // With the numbers themselves, if they are few enough to be read.
  [[nodiscard]] Json with_values(Json chip, Rows rows, Int node) const {
    const Int first = rows.front().address;
    const Int words = rows.back().address + rows.back().words - first;
    if (words > most_shown_words) return chip;
    for (Int address = first; address < first + words; ++address) {
      if (!session_.nodes().written(address, node)) return chip;
    }
    for (Int address = first; address < first + words; ++address) {
      chip["values"].push_back(word_json(session_.nodes().in_memory(address, node).value));
    }
    return chip;
  }

  [[nodiscard]] Json piece(const PictureRow& row, Int node) const {
    return with_values(chip_json(row.nodes[node]), {&row, 1}, node);
  }

  [[nodiscard]] Json summaries(Rows rows) const {
    Json json = Json::array();
    for (Int node = 0; node < nodes_; ++node) {
      json.push_back(with_values(chip_json(summarize(rows, node, session_.ledger())), rows, node));
    }
    return json;
  }

  [[nodiscard]] Json array(Rows rows) const {
    const bool whole = std::ssize(rows) * nodes_ <= most_pieces;
    Json slots = Json::array();
    for (const PictureRow& row : rows.first(std::min<Int>(std::ssize(rows), most_listed_pieces))) {
      const auto held = std::pair(row.nodes[chosen_].variable, row.nodes[chosen_].block);
      Json slot{{"name", row.name},
                {"factor", contains(factors_, held)},
                {"used", among(used_, row)},
                {"arriving", among(arriving_, row)},
                {"chosen", piece(row, chosen_)}};
      for (Int node = 0; node < nodes_ && whole; ++node) {
        slot["nodes"].push_back(piece(row, node));
      }
      slots.push_back(std::move(slot));
    }
    return {{"name", rows.front().array},
            {"length", rows.size()},
            {"words", rows.front().words},
            {"summaries", summaries(rows)},
            {"slots", slots}};
  }

  // Without operands there is little in memory to look at, so single registers stand in for it.
  [[nodiscard]] Json register_columns() const {
    Json columns = Json::array();
    for (const NamedRegisters& named : plan_.program.register_names) {
      if (named.count != 1 || std::ssize(columns) == most_register_columns) continue;
      Json chips = Json::array();
      for (Int node = 0; node < nodes_; ++node) {
        chips.push_back(chip_json(
            Summary{Piece::Kind::numbers, session_.in_register(named.first, node).label}));
      }
      const Json slot{{"name", named.name},
                      {"used", written(named.first)},
                      {"arriving", false},
                      {"chosen", chips[chosen_]},
                      {"nodes", chips}};
      columns.push_back({{"name", named.name},
                         {"length", 1},
                         {"words", 1},
                         {"register", true},
                         {"summaries", chips},
                         {"slots", Json::array({slot})}});
    }
    return columns;
  }

  [[nodiscard]] bool written(int number) const {
    return last_ != nullptr && holds(last_->step.instruction->d, *last_->step.instruction, number);
  }

  [[nodiscard]] std::string_view kind_of(Label label) const {
    if (label == no_label) return "numbers";
    const auto operand = session_.ledger()->operand(label);
    return operand ? colour_of(plan_.problem, session_.ledger()->words().operand(*operand).variable)
                   : "c";
  }

  [[nodiscard]] Json registers() const {
    const int statement = last_ != nullptr ? last_->step.statement : session_.statement();
    std::vector<std::string> names(plan_.program.registers);
    for (const NamedRegisters& named : plan_.program.register_names) {
      for (int i = 0; i < named.count && named.lifetime.covers(statement); ++i) {
        names[named.first + i] = named.name + subscripts(named.shape, i, 1);
      }
    }
    Json json = Json::array();
    for (int number = constant_registers; number < plan_.program.registers; ++number) {
      const WordView word = session_.in_register(number, chosen_);
      json.push_back({{"number", number},
                      {"name", names[number]},
                      {"value", word_json(word.value)},
                      {"label", word.label},
                      {"kind", kind_of(session_.nodes().in_register(number, chosen_).label)},
                      {"written", written(number)}});
    }
    return json;
  }

  // For each block of C, the share of its terms that are formed, and that lie where they belong.
  [[nodiscard]] Json result() const {
    const ResultPicture result = session_.result();
    if (result.due.empty()) return nullptr;
    const auto [rows, columns] = result.blocks;
    std::vector<const Piece*> home(result.due.size());
    const Placement& c = plan_.layout->of(session_.ledger()->words().outputs().front());
    const Host host;
    const Transfer places(plan_.problem, c, host);
    for (const PictureRow& row : picture_.rows) {
      for (Int node = 0; node < nodes_ && row.address - (row.slot * row.words) == c.array.address;
           ++node) {
        const Piece& piece = row.nodes[node];
        if (piece.kind == Piece::Kind::c && piece.block == places.block_at(node, row.slot)) {
          home[(piece.block.row * columns) + piece.block.column] = &piece;
        }
      }
    }
    const Cell shown{std::min(rows, most_result_edge), std::min(columns, most_result_edge)};
    std::vector<Int> formed, arrived, wrong;
    for (Int i = 0; i < shown.row * shown.column; ++i) {
      const Int at = (i / shown.column * rows / shown.row * columns) +
                     (i % shown.column * columns / shown.column);
      formed.push_back(result.formed[at] * picture_.terms / result.due[at]);
      arrived.push_back(home[at] != nullptr ? home[at]->terms : 0);
      if (home[at] != nullptr && home[at]->wrong) wrong.push_back(i);
    }
    return {{"rows", shown.row}, {"columns", shown.column}, {"terms", picture_.terms},
            {"formed", formed},  {"home", arrived},         {"wrong", wrong}};
  }

  const Session& session_;
  const Plan& plan_;
  Int nodes_;
  Int chosen_;
  const Event* last_;
  Picture picture_;
  Rows used_, arriving_;
  std::vector<std::pair<int, Cell>> factors_;  // what the last multiply-add took and made
};

}  // namespace

Json nodes_json(const Session& session, Int chosen, const Event* message) {
  return NodesWriter(session, chosen, message).json();
}

}  // namespace ringsim::web
