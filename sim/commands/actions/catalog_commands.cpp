// `list` and `show`.
#include "sim/commands/actions/output.hpp"
#include "sim/commands/report/catalog_report.hpp"
#include "sim/task/builtin/builtin.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

ExitStatus list_builtins(const Arguments& arguments, FrontEnd& front) {
  print_as(format_of(arguments), front, catalog_text, catalog_json, catalog_csv);
  return exit_success;
}

std::string text_of_builtin(const std::string& name) {
  if (const auto kernel = builtin_kernel(name)) return kernel->source.text;
  if (const auto problem = builtin_problem(name)) return problem->text;
  if (const auto library = builtin_include(name)) return library->text;
  if (const auto machine = builtin_machine(name)) return std::string(*machine);
  if (name == "schema") return std::string(builtin_text("configs/machine.schema.json").value());
  std::vector<std::string> known = machine_names();
  for (const std::string& problem : problem_names()) known.push_back(problem);
  for (const std::string& library : library_names()) known.push_back(library);
  for (const std::string& kernel : kernel_spellings()) known.push_back(kernel);
  const std::string hint = did_you_mean(name, known);
  throw input_error("nothing built in is named '{}'{}", name,
                    hint.empty() ? "; 'ringsim list' shows what is" : hint);
}

ExitStatus show_builtin(const Arguments& arguments, FrontEnd& front) {
  front.print(text_of_builtin(arguments.operands.front()));
  return exit_success;
}

}  // namespace

Command list_command() {
  using enum Option::Group;
  return {
      "list",
      "",
      "List the built-in kernels, problems and machines",
      "Lists the built-in kernels, the problems that they solve, the libraries that they may "
      "include, and the machines.",
      options_in({format}),
      {"ringsim list"},
      list_builtins,
  };
}

Command show_command() {
  return {
      "show",
      "NAME",
      "Print a built-in kernel, problem or machine, to copy and edit",
      "Prints the text of a built-in kernel, problem, library or machine. The name 'schema' gives "
      "the JSON Schema of machine files.",
      {},
      {"ringsim show systolic > mine.ring", "ringsim show pairs > mine.problem",
       "ringsim show ape100-qh1 > my.json"},
      show_builtin,
  };
}

}  // namespace ringsim
