// The one place that uses Boost.Program_options.
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>

#include "sim/front/terminal/command.hpp"

namespace ringsim {
namespace {

namespace po = boost::program_options;

std::vector<std::string> commands_with(std::string_view typed) {
  std::vector<std::string> owners;
  for (const Command& command : commands()) {
    for (const Option& option : command.options) {
      if ("--" + option.name == typed) owners.push_back("'" + command.name + "'");
    }
  }
  return owners;
}

std::vector<po::option> parsed_options(const Command& command,
                                       const std::vector<std::string>& words) {
  po::options_description known;
  std::vector<std::string> names{"--help"};
  known.add_options()("help,h", "");
  for (const Option& option : command.options) {
    names.push_back("--" + option.name);
    if (option.value.empty()) {
      known.add_options()(option.name.c_str(), "");
    } else {
      known.add_options()(option.name.c_str(), po::value<std::string>(), "");
    }
  }
  // An abbreviation would stop working as soon as a later option shared it.
  constexpr int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::unknown_option& error) {
    const std::string name = error.get_option_name().substr(0, error.get_option_name().find('='));
    std::string hint = did_you_mean(name, names);
    if (const auto owners = commands_with(name); !owners.empty()) {
      hint = fmt::format("; it belongs to {}", listed(owners, "and"));
    }
    throw input_error("'{}' has no option {}{}", command.name, name,
                      hint.empty() ? fmt::format("; see 'ringsim {} --help'", command.name) : hint);
  } catch (const po::error& error) {
    throw input_error("{}; see 'ringsim {} --help'", error.what(), command.name);
  }
}

void check_counts(const Command& command, const Arguments& arguments) {
  for (const Option& option : command.options) {
    if (option.repeats || arguments.all(option.name).size() <= 1) continue;
    throw input_error("--{} is given twice; give it once", option.name);
  }
  if (command.operands.starts_with('[')) return;
  const std::size_t wanted = command.operands.empty() ? 0 : 1;
  if (arguments.operands.size() > wanted) {
    throw input_error("unexpected '{}'; see 'ringsim {} --help'", arguments.operands[wanted],
                      command.name);
  }
  if (arguments.operands.size() < wanted) {
    throw input_error("'{}' needs a {}, as in '{}'", command.name, command.operands,
                      command.examples.front());
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments;
  for (const po::option& option : parsed_options(command, words)) {
    const std::string value = option.value.empty() ? "" : option.value.front();
    (option.string_key.empty() ? arguments.operands : arguments.options[option.string_key])
        .push_back(value);
  }
  if (!arguments.has("help")) check_counts(command, arguments);
  return arguments;
}

}  // namespace ringsim
