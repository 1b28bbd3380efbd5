// Takes layouts from another problem, for a line such as `place A, E as B, D as C like matmul`.
//
// The other problem, the lender, is read for the sizes that give its arrays the shapes of ours.
// When a kernel names one of its layouts, the lender works that out, and we copy the placements.
#include <algorithm>
#include <utility>

#include "isa/base/spelling.hpp"
#include "sim/task/problem/reader.hpp"

namespace ringsim {
namespace {

std::string shape_and_type(const Variable& array) {
  return fmt::format("{}, {}", array.extents.empty() ? "one number" : size_text(array.extents),
                     type_names[array.parts - 1]);
}

// The place of a size among the problem's, or their count if there is none of this name.
std::size_t place_of_size(const Sizes& sizes, const std::string& name) {
  const auto named = [&](const auto& size) { return size.first == name; };
  return std::find_if(sizes.named.begin(), sizes.named.end(), named) - sizes.named.begin();
}

}  // namespace

// The line may stand above our sizes, so that they can use the lender's `block`. So the lender is
// first read for its default sizes.
void ProblemReader::open_loan(const Clause& clause, Context& context) {
  constexpr std::size_t most_loans = 16;
  constexpr int most_lenders_in_a_row = 3;
  if (loans_.size() == most_loans) throw input_error("a file may have {} of these", most_loans);
  SourceFile file = find_problem_(clause.names[0].text, problem_.file());
  int lenders = 0;
  for (const ProblemReader* one = this; one != nullptr; one = one->borrower_) {
    if (one->problem_.file() == file.name) {
      throw input_error("{} takes its layouts from itself, in a circle", file.name);
    }
    if (++lenders > most_lenders_in_a_row) {
      throw input_error("a layout may be handed on {} times", most_lenders_in_a_row);
    }
  }
  Loan& loan = loans_.emplace_back();
  loan.clause = &clause;
  loan.file = std::move(file);
  read_lender(loan);
  const Problem& lent = loan.lender->problem();
  if (lent.has_blocks && !problem_.has_blocks) settle_block(lent.block, context);
}

void ProblemReader::read_lender(Loan& loan) {
  Settings& settings = loan.settings;
  settings.mapping = settings_.mapping;
  settings.parts = problem_.parts;
  settings.block = block_is_settled_ ? problem_.block : settings_.block;
  for (const auto& [called, value] : problem_.parameters) {
    settings.parameters[called] = to_text(value);
  }
  loan.lender = std::make_unique<ProblemReader>(loan.clause->names[0].text, loan.file, machine_,
                                                settings, find_problem_, cache_, this);
}

void ProblemReader::pair_arrays(Loan& loan) {
  const Problem& lent = loan.lender->problem();
  std::vector<int> numbers = lent.variables(Variable::Role::input);
  for (const int output : lent.variables(Variable::Role::output)) numbers.push_back(output);
  std::vector<std::string> names;
  names.reserve(numbers.size());
  for (const int number : numbers) names.push_back(lent.variable(number).name);

  loan.arrays.clear();
  const std::vector<Syntax>& operands = loan.clause->operands;
  for (std::size_t i = 0; i < operands.size(); i += 2) {
    const int own = array_named(operands[i], whole_);
    if (problem_.variable(own).role == Variable::Role::helper) {
      builder_.fail(operands[i].position,
                    "a helper is the host's alone; nodes hold inputs and outputs");
    }
    const auto found = std::find(names.begin(), names.end(), operands[i + 1].text);
    if (found == names.end()) {
      builder_.fail(
          operands[i + 1].position,
          fmt::format("{} has no array '{}'; it has {}, so write '{} as {}' or the like", lent.name,
                      operands[i + 1].text, listed(names, "and"), operands[i].text, names.front()));
    }
    loan.arrays.emplace_back(own, numbers[found - names.begin()]);
  }
}

// Each of the lender's sizes comes from the first array that has it as an extent.
void ProblemReader::settle_loan(Loan& loan) {
  pair_arrays(loan);
  const Sizes sizes = loan.lender->problem().size;
  for (const auto& size : sizes.named) loan.settings.size.push_back(size.second);
  for (auto pair = loan.arrays.rbegin(); pair != loan.arrays.rend(); ++pair) {
    const std::vector<Int>& extents = problem_.variable(pair->first).extents;
    const Variable& model = loan.lender->problem().variable(pair->second);
    for (std::size_t i = extents.size(); i-- > 0 && extents.size() == model.extents.size();) {
      const std::size_t place = place_of_size(sizes, model.extent_names[i]);
      if (place < sizes.named.size()) loan.settings.size[place] = extents[i];
    }
  }
  read_lender(loan);
  pair_arrays(loan);

  const Problem& lent = loan.lender->problem();
  if (lent.has_blocks && !std::exchange(block_is_settled_, true)) problem_.block = lent.block;
  for (std::size_t i = 0; i < loan.arrays.size(); ++i) {
    const Variable& own = problem_.variable(loan.arrays[i].first);
    const Variable& model = lent.variable(loan.arrays[i].second);
    if (own.extents == model.extents && own.parts == model.parts) continue;
    const bool by_size = own.extents.size() == model.extents.size() && own.parts == model.parts;
    builder_.fail(loan.clause->operands[2 * i].position,
                  fmt::format("{} is {}, but {} of {} is {}{}", own.name, shape_and_type(own),
                              model.name, lent.title(), shape_and_type(model),
                              by_size && i > 0 ? "; for other sizes than those of the arrays "
                                                 "before it, give it a 'place' line of its own"
                                               : ""));
  }
}

void ProblemReader::borrow(const Loan& loan, const Layout& lent, Layout& layout) {
  const Problem& lender = loan.lender->problem();
  Graph& graph = formulas_->graph;
  std::vector<SourceFile>& files = graph.files.files;
  const int first_file = static_cast<int>(files.size());
  for (const SourceFile& file : lender.formulas->graph.files.files) files.push_back(file);
  const auto add = [&](Placement placement) {
    placement.position = loan.clause->position;
    placement.formulas = graph.copied(lender.formulas->graph, placement.formulas, first_file);
    try {
      add_placement(std::move(placement), layout);
    } catch (const Error& error) {
      if (error.topic != Error::Topic::other) throw;
      builder_.fail(loan.clause->position, error.what());
    }
  };

  std::map<std::string, std::string> inputs;  // our names, by the lender's names for their words
  for (const auto& [number, lent_number] : loan.arrays) {
    Variable& own = formulas_->variables[number];
    const Variable& model = lender.variable(lent_number);
    Placement placement = lent.of(lent_number);
    placement.variable = number;
    // Where the lender's output takes an input's place, so does ours.
    const std::string words = placement.array.name;
    if (own.name != model.name) placement.array.name = own.name;
    if (own.role == Variable::Role::input && model.role == Variable::Role::input) {
      inputs.emplace(words, placement.array.name);
    } else if (own.role == model.role && inputs.contains(words)) {
      placement.array.name = inputs.extract(words).mapped();
    }
    add(std::move(placement));
    if (own.padding == 0) own.padding = model.padding;
    for (std::size_t i = 0; i < own.extents.size(); ++i) {
      const std::size_t place = place_of_size(lent.padded, model.extent_names[i]);
      if (place == lent.padded.named.size() || own.extent_names[i].empty()) continue;
      layout.padded.enlarge(own.extent_names[i], lent.padded.named[place].second);
    }
  }
  for (const Placement& constants : lent.placements) {
    const auto same = [&](const Array& array) { return array.name == constants.array.name; };
    if (constants.variable < 0 && std::none_of(layout.arrays.begin(), layout.arrays.end(), same)) {
      add(constants);
    }
  }
  layout.name = lent.name;
  layout.grid = lent.grid;
  layout.square_blocks = layout.square_blocks || lent.square_blocks;
}

}  // namespace ringsim
