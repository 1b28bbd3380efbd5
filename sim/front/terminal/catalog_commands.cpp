// `list` and `show`.
#include "sim/commands/report/catalog_report.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/io/files.hpp"
#include "sim/task/builtin/builtin.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

ExitStatus list_builtins(const Arguments& arguments) {
  switch (format_of(arguments)) {
    case Format::text: write_standard_output(catalog_text()); break;
    case Format::json: write_standard_output(catalog_json()); break;
    case Format::csv: write_standard_output(catalog_csv()); break;
  }
  return exit_success;
}

std::string text_of_builtin(const std::string& name) {
  if (const auto kernel = builtin_kernel(name)) return kernel->source.text;
  if (const auto library = builtin_include(name)) return library->text;
  if (const auto machine = builtin_machine(name)) return std::string(*machine);
  if (name == "schema") return std::string(builtin_text("configs/machine.schema.json").value());
  std::vector<std::string> known = machine_names();
  for (const std::string& library : library_names()) known.push_back(library);
  for (const std::string& kernel : kernel_names())
    known.insert(known.end(), {kernel, short_name(kernel)});
  const std::string hint = did_you_mean(name, known);
  throw input_error("nothing built in is named '{}'{}", name,
                    hint.empty() ? "; 'ringsim list' shows what is" : hint);
}

ExitStatus show_builtin(const Arguments& arguments) {
  write_standard_output(text_of_builtin(arguments.operands.front()));
  return exit_success;
}

}  // namespace

Command list_command() {
  return {
      "list",
      "",
      "List the built-in kernels and machines",
      "Lists the built-in kernels, the libraries that kernels may include, and the machines.",
      format_option(),
      {"ringsim list"},
      list_builtins,
  };
}

Command show_command() {
  return {
      "show",
      "NAME",
      "Print a built-in kernel or machine, to copy and edit",
      "Prints the text of a built-in kernel, library or machine. The name 'schema' gives the JSON "
      "Schema of machine files.",
      {},
      {"ringsim show systolic > mine.ring", "ringsim show ape100-qh1 > my.json"},
      show_builtin,
  };
}

}  // namespace ringsim
