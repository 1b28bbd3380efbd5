#include "sim/commands/grade/rules.hpp"

#include <algorithm>

#include "isa/base/text.hpp"
#include "sim/commands/grade/kernel_text.hpp"
#include "sim/commands/options/loading.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/runaway.hpp"

namespace ringsim::grading {
namespace {

// The names of the assignment's own files start with this. They may include anything, so no answer
// may have such a name.
constexpr std::string_view assignment_prefix = "(assignment)/";

// An answer gets this many cycles, or more where the problem is large, unless the goal says.
constexpr Int least_cycle_limit = 10'000'000;
constexpr Int cycles_for_a_flop = 200;

Int blocks_on_a_node(const Layout& layout) {
  Int blocks = 0;
  for (const Placement& one : layout.placements)
    blocks += one.variable < 0 ? 0 : one.blocks_a_node();
  return blocks;
}

std::string problem_called(std::string_view name) {
  if (name.starts_with(assignment_prefix)) name.remove_prefix(assignment_prefix.size());
  return name.empty() ? "no problem" : fmt::format("the problem '{}'", name);
}

Error other_problem(const std::string& declared, const Problem& wanted) {
  return input_error("the kernel declares {}, and this assignment has {}", problem_called(declared),
                     problem_called(wanted.name));
}

}  // namespace

Rules::Rules(const Assignment& assignment, const Setup& setup)
    : assignment_(assignment), setup_(setup) {
  if (assignment.answer_is_machine) {
    start_machine_ = request_for({setup.machine, assignment.start()}).machine;
    return;
  }
  // The start says where the data lie, and then no answer can choose otherwise.
  const Plan start = models().front();
  if (start.layout) {
    const Problem& problem = start.problem;
    placing_.emplace();
    for (const auto& size : problem.size.named) placing_->size.push_back(size.second);
    placing_->mapping = problem.mapping;
    if (problem.has_blocks) placing_->block = problem.block;
    const bool padded = start.layout->padded != problem.size;
    if (padded && problem.has_blocks && !setup.options.contains("block")) even_out_block(start);
  }
  models_ = models();
}

// A block that is too large for the size leaves the last nodes short of data, or without any. So
// it shrinks for as long as a node needs no more blocks.
void Rules::even_out_block(const Plan& start) {
  Int& block = *placing_->block;
  while (--block > 0) {
    try {
      if (blocks_on_a_node(*models().front().layout) > blocks_on_a_node(*start.layout)) break;
    } catch (const Error&) {
      break;
    }
  }
  ++block;
  evened_block_ = block;
}

std::vector<Plan> Rules::models() const {
  const auto model_from = [&](const std::string& name, const std::string& text) {
    return make_plan(request_for({name, text}));
  };
  std::vector<Plan> plans;
  plans.reserve(assignment_.layouts.size());
  for (const std::string& layout : assignment_.layouts) {
    plans.push_back(model_from("'layouts'", fmt::format("format 2\nproblem \"{}\"\nlayout {}\n",
                                                        assignment_.problem, layout)));
  }
  if (!plans.empty()) return plans;
  try {
    return {model_from(setup_.kernel, assignment_.start())};
  } catch (const Error&) {
    return {model_from(setup_.kernel, head_of(assignment_.start()))};
  }
}

PlannedRun Rules::sample() const {
  const bool machine = assignment_.answer_is_machine;
  Request request = request_for({machine ? setup_.machine : setup_.kernel, assignment_.start()});
  if (!machine) return {std::move(request), models_.front()};
  try {
    return {request, make_plan(request)};
  } catch (const Error&) {
    return {request, {}};  // the answer may be what makes the kernel fit
  }
}

Request Rules::request_for(const SourceFile& answer) const {
  const Texts& files = assignment_.files;
  FrontEnd front;
  Arguments arguments{{setup_.kernel}, {{"machine", {setup_.machine}}}};
  for (const auto& [name, value] : setup_.options) arguments.options[name] = {value};
  for (const auto& [name, value] : setup_.parameters) {
    arguments.options["param"].push_back(fmt::format("{}={}", name, value));
  }
  front.kernels = front.machines = files;
  const bool disguised =
      answer.name.starts_with(builtin_prefix) || answer.name.starts_with(assignment_prefix);
  const std::string name = (disguised ? "./" : "") + answer.name;
  if (assignment_.answer_is_machine) {
    front.machines[name] = answer.text;
    arguments.options["machine"] = {name};
  } else {
    front.kernels[name] = answer.text;
    arguments.operands = {name};
  }
  Request request = load_request_with_kernel(arguments, front);
  if (placing_) {
    request.size = placing_->size;
    request.block = placing_->block;
    request.mapping = placing_->mapping;
    request.mapping_given = true;
  }
  request.find_include = [&files](const std::string& path, const std::string& /*from*/) {
    if (!files.contains(path)) return std::optional<SourceFile>();
    return std::optional(SourceFile{std::string(assignment_prefix) + path, files.at(path)});
  };
  return request;
}

bool Rules::allows(const std::string& path) const {
  const auto meant = [&](const std::string& name) {
    return assignment_.files.contains(name) ? name : kernel_meant_by(name);
  };
  return std::any_of(assignment_.includes.begin(), assignment_.includes.end(),
                     [&](const std::string& allowed) { return meant(allowed) == meant(path); });
}

PlannedRun Rules::planned(const SourceFile& answer, const Host& host) const {
  if (!assignment_.answer_is_machine) return planned_kernel(answer, host);
  Request request = request_for(answer);
  check_machine(request.machine);
  Plan plan = make_plan(request, host);
  check_parameters(request, plan);
  return {std::move(request), std::move(plan)};
}

PlannedRun Rules::planned_kernel(const SourceFile& answer, const Host& host) const {
  Request request = request_for(answer);
  request.find_include = [this, find = request.find_include](const std::string& path,
                                                             const std::string& from) {
    // Problems and layouts are asked for here too. check_task() sees to those.
    const bool included = !path.ends_with(".problem") && !path.ends_with(".layout");
    if (included && !from.starts_with(assignment_prefix) && !allows(path)) {
      throw input_error("this assignment does not allow including '{}', or calling it", path);
    }
    return find(path, from);
  };
  const bool has_limit = setup_.options.contains("max-cycles");
  if (!has_limit) {
    const Int flops = std::min(models_.front().problem.flops / request.machine.nodes,
                               most_cycles / cycles_for_a_flop);
    request.max_cycles = std::max(least_cycle_limit, cycles_for_a_flop * flops);
  }
  Plan plan;
  try {
    plan = make_plan(request, host);
  } catch (const Error& error) {
    if (error.kind != Error::Kind::stopped && placing_) check_declared_task(request, host);
    throw;
  }
  check_task(plan);
  check_parameters(request, plan);
  check_words(plan.program);
  if (const auto loop = runaway_loop(plan); loop && !has_limit) throw loop->error(plan);
  return {std::move(request), std::move(plan)};
}

// For an answer that cannot be planned. If it is for another problem or layout, the student should
// hear that first, since it is of no use to mend the rest.
void Rules::check_declared_task(const Request& failed, const Host& host) const {
  Request request = failed;
  std::string& text = request.kernel.source.text;
  text = decode_text(text);
  const Problem& wanted = models_.front().problem;
  const std::vector<std::string> named = named_by(text, "problem");
  const auto file_of = [](const std::string& name) {
    return with_extension(name.substr(name.rfind('/') + 1), ".problem");
  };
  if (named.size() == 1 && file_of(named[0]) != file_of(wanted.name))
    throw other_problem(named[0], wanted);
  if (std::string head = head_of(text); !head.empty()) text = std::move(head);
  // The assignment's settings may not suit what the answer declares, so it is also tried without.
  for (const Settings& settings : {static_cast<const Settings&>(failed), Settings()}) {
    static_cast<Settings&>(request) = settings;
    std::optional<Plan> head;
    try {
      head = make_plan(request, host);
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
    }
    if (head) return check_task(*head);
  }
}

void Rules::check_machine(const Machine& machine) const {
  std::vector<std::string> changed;
  for (const Json& change : Json::diff(to_json(start_machine_), to_json(machine))) {
    std::string key = change["path"].get<std::string>().substr(1);
    std::replace(key.begin(), key.end(), '/', '.');
    if (key != "name" && key != "description") changed.push_back(key);
  }
  const auto& allowed = assignment_.machine_keys;
  for (const std::string& key : changed) {
    const auto covers = [&](const std::string& own) { return (key + ".").starts_with(own + "."); };
    if (!allowed || std::any_of(allowed->begin(), allowed->end(), covers)) continue;
    throw input_error("the machine changes '{}', and this assignment allows changes only to {}",
                      key, listed(*allowed, "and"));
  }
  if (const auto most = assignment_.machine_changes; most && std::ssize(changed) > *most) {
    throw input_error("the machine changes {} keys ({}), and this assignment allows {}",
                      changed.size(), listed(changed, "and"), *most);
  }
}

void Rules::check_task(const Plan& plan) const {
  const Problem& wanted = models_.front().problem;
  if (plan.problem.name != wanted.name) throw other_problem(plan.problem.name, wanted);
  if (plan.problem.parameters != wanted.parameters) {
    throw input_error("the kernel changes a parameter of {}, which this assignment fixes",
                      problem_called(wanted.name));
  }
  const auto describe = [](const Layout& layout) {
    const bool same = layout.statement() == "layout " + layout.name;
    return fmt::format("'{}'{}", layout.name, same ? "" : " (" + layout.statement() + ")");
  };
  std::vector<std::string> layouts;
  for (const Plan& model : models_) {
    if (!plan.layout || plan.layout->statement() == model.layout->statement()) return;
    layouts.push_back(describe(*model.layout));
  }
  throw input_error("the kernel has the layout {}, and this assignment allows only {}",
                    describe(*plan.layout), listed(layouts));
}

void Rules::check_words(const Program& program) const {
  const auto check = [&](std::string_view word, Origin origin, std::string_view as = {}) {
    if (!contains(assignment_.forbidden, word)) return;
    throw located(program.sources, origin, Error::Kind::input,
                  fmt::format("this assignment does not allow '{}'{}", word,
                              as.empty() ? "" : fmt::format(", which '{}' stands for", as)));
  };
  for (const ConstantTable& table : program.tables) check("table", table.origin);
  for (const Statement& statement : program.statements) {
    if (statement.kind == Statement::Kind::exchange) check("exchange", statement.origin);
    if (statement.kind != Statement::Kind::instruction) continue;
    const Instruction& instruction = statement.instruction;
    const std::string_view name = info(instruction.opcode).name;
    const std::string_view written =
        instruction.spelling != nullptr ? instruction.spelling->name : name;
    check(written, statement.origin);
    check(name, statement.origin, written);
  }
}

}  // namespace ringsim::grading
