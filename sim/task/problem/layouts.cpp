// Reads the block `layout NAME` that a kernel asks for.
#include <fmt/ranges.h>

#include <algorithm>

#include "isa/base/strings.hpp"
#include "isa/parser/limits.hpp"
#include "sim/task/problem/reader.hpp"

namespace ringsim {
namespace {

// An output may take the place of an input, for a kernel that works in place.
void allot(Placement& placement, const Problem& problem, Layout& layout) {
  Array& array = placement.array;
  array.address = 0;
  array.words = 1;
  for (const Int extent : array.shape) array.words = apply(Operator::multiply, array.words, extent);
  const auto role = [&](const Placement& one) {
    return one.variable < 0 ? Variable::Role::helper : problem.variable(one.variable).role;
  };
  bool shared = false;
  for (const Placement& earlier : layout.placements) {
    if (earlier.array.name != array.name) continue;
    if (role(placement) != Variable::Role::output || role(earlier) != Variable::Role::input ||
        earlier.array.shape != array.shape) {
      throw input_error(
          "'{}' holds something already; only an output of the same shape can follow an input "
          "there",
          array.name);
    }
    if (problem.restore) {
      throw option_error("the result takes the place of {}, so there is no --restore",
                         problem.variable(earlier.variable).name);
    }
    array.address = earlier.array.address;
    shared = true;
  }
  if (shared) return;
  if (!layout.arrays.empty()) {
    array.address = apply(Operator::add, layout.arrays.back().address, layout.arrays.back().words);
  }
  layout.arrays.push_back(array);
}

}  // namespace

const Placement& Layout::of(int variable) const {
  return *std::find_if(placements.begin(), placements.end(),
                       [&](const Placement& one) { return one.variable == variable; });
}

std::string Layout::statement() const {
  return fmt::format("layout {}{}{}", called, arguments.empty() ? "" : " ",
                     fmt::join(arguments, ", "));
}

std::vector<std::string> ProblemReader::layout_names() const {
  std::vector<std::string> names;
  names.reserve(layouts_.size());
  for (const Deferred& layout : layouts_) names.push_back(layout.clause->word);
  for (const Loan& loan : loans_) {
    for (const std::string& lent : loan.lender->layout_names()) {
      add_once(names, lent);
    }
  }
  return names;
}

bool ProblemReader::has_layout(const std::string& called) const {
  return contains(layout_names(), called);
}

// What other problems lend comes first, and a block of the same name adds to it.
Layout ProblemReader::layout(const std::string& called, std::span<const Int> arguments,
                             const FindLayout& find) {
  const Deferred own = own_layout(called, find);
  Layout layout;
  layout.name = layout.called = called;
  layout.arguments.assign(arguments.begin(), arguments.end());
  layout.padded = problem_.size;
  Position position;
  for (const Loan& loan : loans_) {
    if (!loan.lender->has_layout(called)) continue;
    position = loan.clause->position;
    borrow(loan, loan.lender->layout(called, arguments, find), layout);
  }
  if (own.clause != nullptr) {
    position = own.clause->position;
    read_layout(own, arguments, layout);
  }
  finish_layout(position, layout);
  return layout;
}

// It has no clause if the layout is only borrowed.
ProblemReader::Deferred ProblemReader::own_layout(const std::string& called,
                                                  const FindLayout& find) {
  Deferred chosen;
  for (const Deferred& known : layouts_) {
    if (known.clause->word == called) chosen = known;
  }
  if (has_layout(called)) return chosen;
  const std::optional<SourceFile> own = find(called);
  if (own && !open_) {
    throw input_error("{} takes only its own layouts, since its file lacks 'allow own layouts'",
                      problem_.name);
  }
  if (own) {
    Context context = whole_;
    walk(parsed(*own), context, [&](const Clause& clause, Context& in) {
      if (clause.kind != Clause::Kind::layout)
        throw input_error("this belongs in the problem file");
      if (clause.word == called) chosen = {&clause, in};
    });
  }
  if (chosen.clause == nullptr) {
    throw input_error("unknown layout '{}'; {} has {}{}", called, problem_.name,
                      layout_names().empty() ? "none" : listed(layout_names(), "and"),
                      open_ ? fmt::format(", and no file {}.layout defines it", called) : "");
  }
  return chosen;
}

void ProblemReader::read_layout(Deferred block, std::span<const Int> arguments, Layout& layout) {
  auto& [clause, context] = block;
  if (arguments.size() != clause->names.size()) {
    std::string form;
    for (const Syntax& name : clause->names) form += (form.empty() ? " " : ", ") + name.text;
    throw input_error("'layout {0}' takes {1} numbers; the form is 'layout {0}{2}'", clause->word,
                      form.empty() ? "no" : std::to_string(clause->names.size()), form);
  }
  const Ref node = formulas_->graph.counter(0, static_cast<double>(machine_.nodes));
  context = context.with("node", formula::Integer{node});
  if (!loans_.empty() && problem_.has_blocks) {
    context = context.with("block", builder_.integer(problem_.block));
  }
  context.counters = 1;
  built_in_ = context.scope;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    name(context, clause->names[i], builder_.integer(arguments[i]));
  }
  walk(clause->body, context,
       [&](const Clause& one, Context& in) { layout_clause(one, in, layout); });
}

void ProblemReader::layout_clause(const Clause& clause, Context& context, Layout& layout) {
  const std::vector<Syntax>& operands = clause.operands;
  const auto known = [&](std::size_t i) {
    return builder_.as_known(builder_.of(operands[i], context));
  };
  if (clause.kind == Clause::Kind::holds) {
    hold(clause, context, layout);
  } else if (clause.kind == Clause::Kind::each) {
    for (const Syntax& array : operands) {
      Context inner = context.with(clause.word, formula::WholeArray{array_named(array, context)});
      walk(clause.body, inner,
           [&](const Clause& one, Context& in) { layout_clause(one, in, layout); });
    }
  } else if (clause.kind == Clause::Kind::title) {
    layout.name = builder_.as_message(operands, context);
  } else if (clause.kind == Clause::Kind::grid) {
    if (operands.size() != 2 || known(0) < 1 || machine_.nodes % known(0) != 0 ||
        known(1) != machine_.nodes / known(0)) {
      throw input_error("'layout {}' takes rows and columns whose product is p, which is {}",
                        layout.name, machine_.nodes)
          .about(Error::Topic::argument);
    }
    layout.grid = {known(0), known(1)};
  } else if (clause.kind == Clause::Kind::padded) {
    for (std::size_t i = 0; i < operands.size(); i += 2) {
      if (!layout.padded.enlarge(operands[i].text, known(i + 1))) {
        builder_.fail(operands[i].position, "expected a size, and a value that is no less");
      }
    }
  } else if (clause.kind == Clause::Kind::place) {
    throw input_error("'place' stands outside the layouts; a layout of the same name adds to it");
  } else {
    throw input_error("this does not belong in a layout; is an 'end' missing above it?");
  }
}

void ProblemReader::hold(const Clause& clause, const Context& context, Layout& layout) {
  const Syntax& head = head_of(clause.operands[0]);
  const std::span<const Syntax> dimensions = indices_in(clause.operands[0]);
  if (head.kind != Syntax::Kind::name || dimensions.size() > formula::most_rank) {
    throw input_error("expected a name with up to {} dimensions, as in X[e in 0..w]",
                      formula::most_rank);
  }
  Context inner = context;
  std::vector<Int> shape;
  for (const Syntax& dimension : dimensions) {
    formula::Placed count{{}, dimension.position};
    if (dimension.kind == Syntax::Kind::counter) {
      const auto counter = builder_.counter(dimension, inner);
      count.value = counter.count;
      inner = counter.inside;
    } else {
      count = builder_.of(dimension, inner);
      ++inner.counters;
    }
    shape.push_back(std::max<Int>(0, builder_.as_known(count)));
  }

  const Syntax& held = head_of(clause.operands[1]);
  const auto* whole = std::get_if<formula::WholeArray>(
      held.kind == Syntax::Kind::name ? inner.find(held.text) : nullptr);
  Placement placement;
  if (whole != nullptr) {
    placement = placed(clause, inner, whole->variable);
    const std::vector<Syntax>& operands = clause.operands;
    layout.square_blocks =
        layout.square_blocks ||
        (operands.size() == 5 && operands[3].text == "block" && operands[4].text == "block");
  } else {
    if (clause.operands.size() > 3 || clause.operands[2].kind != Syntax::Kind::absent) {
      throw input_error("'in blocks of' and 'if' are for inputs and outputs, not for constants");
    }
    const Number constant = builder_.as_number(builder_.of(clause.operands[1], inner));
    placement.formulas = {constant.re.value};
    if (constant.complex) {
      placement.formulas.push_back(constant.im.value);
      placement.array.shape = {placement.parts = 2};
    }
  }
  // Under a `for`, the words take the name of the array in its turn.
  const auto* turn = std::get_if<formula::WholeArray>(context.find(head.text));
  placement.array.name = turn != nullptr ? problem_.variable(turn->variable).name : head.text;
  placement.array.shape.insert(placement.array.shape.begin(), shape.begin(), shape.end());
  placement.position = clause.position;
  placement.places = std::move(shape);
  placement.places.insert(placement.places.begin(), machine_.nodes);
  add_placement(std::move(placement), layout);
}

void ProblemReader::add_placement(Placement placement, Layout& layout) {
  allot(placement, problem_, layout);
  for (const Placement& earlier : layout.placements) {
    if (placement.variable < 0 || earlier.variable != placement.variable) continue;
    throw input_error("'{}' is placed twice; line {} places it too",
                      problem_.variable(earlier.variable).name, earlier.position.line);
  }
  layout.placements.push_back(std::move(placement));
}

// Leaves the array with the shape of one block.
Placement ProblemReader::placed(const Clause& clause, const Context& context, int variable) {
  const Variable& array = problem_.variable(variable);
  const Syntax& held = clause.operands[1];
  const std::size_t rank = array.extents.size();
  if (array.role == Variable::Role::helper) {
    builder_.fail(held.position, "a helper is the host's alone; nodes hold inputs and outputs");
  }
  if (indices_in(held).size() != rank) {
    builder_.fail(held.position,
                  fmt::format("'{}' has {}; give an index for each, "
                              "as in A[i, j]",
                              array.name, counted(std::ssize(array.extents), "dimension")));
  }
  Placement placement;
  placement.variable = variable;
  placement.parts = array.parts;
  placement.extent = {array.rows(), array.row_length()};
  const auto formula = [&](const Syntax& syntax) {
    return builder_.as_integer(builder_.of(syntax, context)).ref;
  };
  for (const Syntax& index : indices_in(held)) placement.formulas.push_back(formula(index));
  const Syntax& condition = clause.operands[2];
  placement.formulas.push_back(condition.kind == Syntax::Kind::absent ? Ref::one
                                                                      : formula(condition));

  std::vector<Int> block;
  for (const Syntax& extent : std::span(clause.operands).subspan(3)) {
    block.push_back(builder_.as_known(builder_.of(extent, context)));
    if (clause.operands.size() != 3 + rank || rank > 2 || block.back() < 1 ||
        block.back() > most_matrix_entries) {
      builder_.fail(extent.position,
                    "a block of a vector has one extent, and one of a matrix two, from 1 up");
    }
  }
  std::vector<Int>& shape = placement.array.shape;
  if (block.size() == 2) shape.push_back(placement.block.column = block[1]);
  if (array.may_be_complex) shape.push_back(array.parts);
  if (!block.empty()) shape.push_back(placement.block.row = block[0]);
  return placement;
}

void ProblemReader::finish_layout(Position position, Layout& layout) {
  for (int number = 0; number < std::ssize(formulas_->variables); ++number) {
    const Variable& array = problem_.variable(number);
    const auto places_it = [&](const Placement& one) { return one.variable == number; };
    if (array.role == Variable::Role::helper ||
        std::any_of(layout.placements.begin(), layout.placements.end(), places_it)) {
      continue;
    }
    builder_.fail(position, fmt::format("this layout does not place '{}'", array.name));
  }
  // If the layout has no `padded` line, the padding is worked out from its vectors: x[n] in 5 words
  // on each of 4 nodes pads n to 20. A problem with several sizes goes by its outputs alone, since
  // a kernel need not work through all of a short input's padding.
  const bool stated = layout.padded != problem_.size;
  for (const auto& [called, size] : problem_.size.named) {
    for (const Placement& one : layout.placements) {
      if (stated || one.variable < 0 || one.formulas.back() != Ref::one) continue;
      const Variable& array = problem_.variable(one.variable);
      const bool tells = problem_.size.named.size() == 1 || array.role == Variable::Role::output;
      if (!tells || array.extents.size() != 1 || array.extent_names[0] != called) continue;
      layout.padded.enlarge(called,
                            apply(Operator::multiply, one.array.words / one.parts, machine_.nodes));
    }
  }
  const bool grown = flops_.clause != nullptr && layout.padded != problem_.size;
  layout.padded_flops = grown ? flops_at(layout.padded) : static_cast<double>(problem_.flops);
}

}  // namespace ringsim
