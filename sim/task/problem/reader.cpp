#include "sim/task/problem/reader.hpp"

#include <algorithm>
#include <set>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "isa/base/text.hpp"
#include "isa/parser/limits.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {

using formula::Placed;

const Syntax& head_of(const Syntax& syntax) {
  return syntax.kind == Syntax::Kind::index ? syntax.parts[0] : syntax;
}

std::span<const Syntax> indices_in(const Syntax& syntax) {
  if (syntax.kind != Syntax::Kind::index) return {};
  return std::span(syntax.parts).subspan(1);
}

ProblemReader::ProblemReader(const std::string& name, const SourceFile& source,
                             const Machine& machine, const Settings& settings,
                             FindProblem find_problem, ParseCache<std::vector<Clause>>& cache,
                             const ProblemReader* borrower)
    : machine_(machine),
      settings_(settings),
      find_problem_(std::move(find_problem)),
      cache_(cache),
      borrower_(borrower) {
  problem_.name = name;
  problem_.formulas = formulas_;
  problem_.mapping = settings.mapping;
  problem_.restore = settings.restore;
  problem_.transpose = settings.transpose;
  const std::vector<Clause>& clauses = parsed(source);

  const std::vector<Int> dims = dimensions_of(machine);
  builder_.torus = Torus(dims, machine.interconnect.topology == Topology::hypercube);
  Context context = Context()
                        .with("p", builder_.integer(machine.nodes))
                        .with("registers", builder_.integer(machine.node.registers))
                        .with("dims", formula::List(dims))
                        .with("mapping", to_text(settings.mapping))
                        .with("transpose", to_text(settings.transpose));
  int place = 0;
  find_inputs(clauses, context, place);
  settle_options(clauses);
  context = context.with("parts", builder_.integer(problem_.parts));
  built_in_ = context.scope;
  walk(clauses, context, [this](const Clause& one, Context& in) { problem_clause(one, in); });
  finish(context);
}

const std::vector<Clause>& ProblemReader::parsed(const SourceFile& source) {
  if (std::ssize(source.text) > most_source_bytes) {
    throw input_error("{}: a problem file may have {} bytes", source.name, most_source_bytes);
  }
  Sources& sources = formulas_->graph.files;
  sources.files.push_back({source.name, decode_text(source.text)});
  return *files_.emplace_back(
      cache_.last_of(sources, [&](int file) { return parse_problem(sources, file); }));
}

void ProblemReader::name(Context& context, const Syntax& name, formula::Value value) {
  int count = 0;
  for (const auto* known = context.scope.get(); known != built_in_.get();
       known = known->outer.get()) {
    if (known->text == name.text) {
      builder_.fail(name.position, fmt::format("'{}' is defined already", name.text));
    }
    if (++count > most_names) {
      builder_.fail(name.position, fmt::format("more than {} names are in sight", most_names));
    }
  }
  context = context.with(name.text, std::move(value));
}

void ProblemReader::walk(const std::vector<Clause>& clauses, Context& context, const Visit& visit) {
  using enum Clause::Kind;
  for (const Clause& clause : clauses) {
    const std::span<const Syntax> operands = clause.operands;
    const auto holds = [&] { return builder_.as_known(builder_.of(operands[0], context)) != 0; };
    try {
      if (clause.kind == constant) {
        for (std::size_t i = 0; i < operands.size(); i += 2) {
          name(context, operands[i], builder_.of(operands[i + 1], context).value);
        }
      } else if (clause.kind == branch) {
        walk(holds() ? clause.body : clause.otherwise, context, visit);
      } else if (clause.kind == assertion || clause.kind == require) {
        if (holds()) continue;
        const std::string message = builder_.as_message(operands.subspan(1), context);
        if (clause.kind == require && !message.empty()) {
          throw input_error("{}", message).about(Error::Topic::unsuited);
        }
        builder_.fail(clause.position, message.empty() ? "this condition fails" : message);
      } else if (clause.kind != format) {
        visit(clause, context);
      }
    } catch (const Error& error) {
      if (!error.where.empty() || error.topic != Error::Topic::other) throw;
      builder_.fail(clause.position, error.what());
    }
  }
}

void ProblemReader::problem_clause(const Clause& clause, Context& context) {
  using Kind = Clause::Kind;
  const auto value = [&] { return builder_.of(clause.operands.back(), context); };
  const auto amount = [&] {
    const double number = builder_.as_constant(value());
    if (std::isnan(number) || number < 0 || number >= 0x1p63)
      throw input_error("this cannot be {}", number);
    return number;
  };
  switch (clause.kind) {
    case Kind::type:
    case Kind::transposes:
      if (&clause >= files_[0]->data() && &clause <= &files_[0]->back()) return;
      throw input_error("this belongs at the top level of the file");
    case Kind::size: return declare_sizes(clause, context);
    case Kind::parameter: return declare_parameters(clause, context);
    case Kind::block:
      block_is_settled_ = true;
      return settle_block(builder_.as_known(value()), context);
    case Kind::input:
    case Kind::helper:
    case Kind::output: return declare_arrays(clause, context);
    case Kind::formula:
    case Kind::generate: return define(clause, context);
    case Kind::pad: {
      const float number = to_binary32(builder_.as_constant(value()));
      formulas_->variables[array_named(clause.operands[0], context)].padding = number;
      return;
    }
    case Kind::flops: {
      flops_ = {&clause, context};
      if (!problem_.size.named.empty() && flops_at(problem_.size) >= 0x1p63) {
        throw option_error("{} has more than 2^63 operations at {}; give a smaller --size",
                           problem_.name, problem_.size.text());
      }
      const double count = amount();
      const Placed exact = value();
      const bool whole = std::holds_alternative<formula::Integer>(exact.value);
      problem_.flops = whole ? builder_.as_known(exact) : std::llround(count);
      return;
    }
    case Kind::lower_bound: problem_.lower_bound = amount(); return;
    case Kind::tolerance:
      problem_.tolerance = amount();
      problem_.tolerance_of_largest = !clause.word.empty();
      return;
    case Kind::open: open_ = true; return;
    case Kind::layout:
      for (const Deferred& known : layouts_) {
        if (known.clause->word != clause.word) continue;
        throw input_error("there is a layout '{}' already", clause.word);
      }
      return layouts_.push_back({&clause, context});
    case Kind::place: return open_loan(clause, context);
    default: throw input_error("this belongs in a block 'layout NAME' ... 'end'");
  }
}

void ProblemReader::declare_parameters(const Clause& clause, Context& context) {
  for (std::size_t i = 0; i < clause.operands.size(); i += 2) {
    const std::string& called = clause.operands[i].text;
    const Placed preset = builder_.of(clause.operands[i + 1], context);
    const auto typed = settings_.parameters.find(called);
    const bool given = typed != settings_.parameters.end();
    const auto typed_as = [&](auto number, std::string_view kind) {
      if (number) return *number;
      throw input_error("--param {0}={1}: {0} must be {2}", called, typed->second, kind)
          .about(Error::Topic::parameter);
    };
    if (std::holds_alternative<formula::Integer>(preset.value)) {
      const Int number =
          given ? typed_as(as_integer(typed->second), "an integer") : builder_.as_known(preset);
      problem_.parameters.emplace_back(called, number);
      name(context, clause.operands[i], builder_.integer(number));
    } else {
      const double number =
          given ? typed_as(as_decimal_or_hex(typed->second), "a number, such as 0.5")
                : builder_.as_constant(preset);
      problem_.parameters.emplace_back(called, number);
      name(context, clause.operands[i], builder_.decimal(number));
    }
  }
}

void ProblemReader::declare_arrays(const Clause& clause, Context& context) {
  constexpr Int most_entries = Int{1} << 52;  // which binary64 still counts
  for (const Syntax& declaration : clause.operands) {
    const Syntax& head = head_of(declaration);
    const std::span<const Syntax> extents = indices_in(declaration);
    if (head.kind != Syntax::Kind::name) {
      builder_.fail(declaration.position, "expected a name and its extents, as in A[m, k]");
    }
    if (extents.size() > formula::most_rank) {
      throw input_error("an array may have {} dimensions", formula::most_rank);
    }
    Variable array{head.text, head.position};
    if (clause.kind == Clause::Kind::helper) array.role = Variable::Role::helper;
    if (clause.kind == Clause::Kind::output) array.role = Variable::Role::output;
    array.may_be_complex = clause.word.empty() ? may_be_complex_ : clause.word == "complex";
    array.parts = clause.word.empty() ? problem_.parts : array.may_be_complex ? 2 : 1;
    for (const Syntax& syntax : extents) {
      const Int extent = builder_.as_known(builder_.of(syntax, context));
      if (extent < 1 || extent > most_entries / array.entries()) {
        builder_.fail(syntax.position, fmt::format("'{}' cannot have an extent of {}; an array "
                                                   "has from 1 to 2^52 entries",
                                                   head.text, extent));
      }
      array.extents.push_back(extent);
      array.extent_names.push_back(syntax.kind == Syntax::Kind::name ? syntax.text : "");
    }
    std::set<std::string> headers;
    for (const Syntax& column : clause.names) {
      if (&declaration != &clause.operands.back()) break;
      name(context, column, builder_.integer(std::ssize(array.columns)));
      array.columns.push_back(column.text);
      const auto claim = [&](const Syntax& header) {
        if (headers.insert(header.text).second) return;
        builder_.fail(header.position, fmt::format("'{}' already names a column", header.text));
      };
      claim(column);
      for (const Syntax& other : column.parts) {
        claim(other);
        array.columns.back() += " or " + other.text;
      }
    }
    if (!array.columns.empty() &&
        (extents.size() != 2 || std::ssize(array.columns) != array.extents.back())) {
      builder_.fail(clause.names[0].position, "'columns' names each column of a matrix once");
    }
    name(context, head, formula::WholeArray{static_cast<int>(formulas_->variables.size())});
    formulas_->variables.push_back(std::move(array));
  }
}

int ProblemReader::array_named(const Syntax& name, const Context& context) {
  const formula::Value* value = name.kind == Syntax::Kind::name ? context.find(name.text) : nullptr;
  if (const auto* array = std::get_if<formula::WholeArray>(value)) return array->variable;
  builder_.fail(name.position,
                fmt::format("'{0}' is no array; declare it above, as in 'output {0}[n]' or "
                            "'helper {0}[n]'. A single number gets its name from 'const'",
                            name.text));
}

void ProblemReader::define(const Clause& clause, const Context& context) {
  const Syntax& left = clause.operands[0];
  const int number = array_named(head_of(left), context);
  const Variable array = formulas_->variables[number];
  const bool generates = clause.kind == Clause::Kind::generate;
  if (generates != (array.role == Variable::Role::input)) {
    throw input_error("'{}' is {}", array.name,
                      generates ? "no input, so it cannot be generated"
                                : "an input; 'generate' says how it is made without a file");
  }
  if (array.formula) throw input_error("'{}' has a formula already", array.name);

  const std::vector<Ref> indices = builder_.indices_of(array);
  const std::span<const Syntax> names = indices_in(left);
  if (!names.empty() && names.size() != indices.size()) {
    throw input_error("'{}' has {}; name an index for each, as in A[i, j]", array.name,
                      counted(std::ssize(indices), "dimension"));
  }
  Context inner = context;
  inner.counters = static_cast<int>(indices.size());
  std::set<std::string> taken;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].kind != Syntax::Kind::name || !taken.insert(names[i].text).second) {
      builder_.fail(names[i].position,
                    "the left side gives each index a name of its own; single entries are told "
                    "apart on the right, as in y[i] = i == 0 ? ... : ...");
    }
    inner = inner.with(names[i].text, formula::Integer{indices[i]});
  }

  builder_.defining = number;
  Placed value = builder_.of(clause.operands[1], inner);
  if (const auto* whole = std::get_if<formula::WholeArray>(&value.value)) {
    if (formulas_->variables[whole->variable].extents != array.extents) {
      builder_.fail(value.position,
                    fmt::format("this array has another shape than '{}'", array.name));
    }
    value.value = builder_.entry(whole->variable, indices, value.position, Ref::one);
  }
  builder_.define(number, value);
  builder_.defining = -1;
}

void ProblemReader::fill_classic_sizes(const Context& context) {
  Sizes& sizes = problem_.size;
  const auto& keys = Sizes::classic_names;
  auto others = sizes.named;
  std::erase_if(others, [&](const auto& size) { return contains(keys, size.first); });
  for (std::size_t i = 0, next = 0; i < keys.size(); ++i) {
    std::string& source = sizes.classic_sources[i] = keys[i];
    if (context.find(source) == nullptr && next < others.size()) source = others[next++].first;
    const auto* size = std::get_if<formula::Integer>(context.find(source));
    sizes.classic[i] = size != nullptr ? size->known.value_or(1) : 1;
  }
}

// A count that passes 64 bits is worked out in decimals.
double ProblemReader::flops_at(const Sizes& sizes) {
  for (const bool exactly : {true, false}) {
    Context context = flops_.context;
    for (const auto& [called, size] : sizes.named) {
      context = exactly ? context.with(called, builder_.integer(size))
                        : context.with(called, builder_.decimal(static_cast<double>(size)));
    }
    try {
      return builder_.as_constant(builder_.of(flops_.clause->operands[0], context));
    } catch (const Error&) {
      if (!exactly) throw;
    }
  }
  return 0;
}

void ProblemReader::finish(const Context& context) {
  whole_ = context;
  fill_classic_sizes(context);
  if (problem_.variables(Variable::Role::output).empty()) {
    builder_.fail({}, "a problem needs an output, such as 'output y[n]'");
  }
  if (layouts_.empty() && loans_.empty() && !open_) {
    builder_.fail({}, "a problem needs a block 'layout NAME' ... 'end' that places its arrays");
  }
  for (Variable& array : formulas_->variables) {
    if ((array.role == Variable::Role::helper || array.recurrent) && !array.formula) {
      builder_.fail(array.position, fmt::format("'{}' has no formula", array.name));
    }
    if (array.role == Variable::Role::input && !array.formula) {
      array.draw.terms = problem_.size.largest();
    }
  }
  if (settings_.block.value_or(1) != 1 && !problem_.has_blocks && borrower_ == nullptr) {
    throw option_error("{} has no blocks; leave out --block", problem_.name);
  }
  check_files();
  check_typed_size();
  for (Loan& loan : loans_) settle_loan(loan);
}

}  // namespace ringsim
