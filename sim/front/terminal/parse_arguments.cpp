// The one place that uses Boost.Program_options.
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include "sim/front/terminal/program.hpp"

namespace ringsim {
namespace {

namespace po = boost::program_options;

std::vector<po::option> parsed_options(const Command& command,
                                       const std::vector<std::string>& words) {
  po::options_description known;
  known.add_options()("help,h", "");
  for (const Option& option : command.options) {
    if (option.type == Option::Type::flag) {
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
    refuse_option(command, error.get_option_name().substr(0, error.get_option_name().find('=')));
  } catch (const po::error& error) {
    throw input_error("{}; see 'ringsim {} --help'", error.what(), command.name);
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments;
  for (const po::option& option : parsed_options(command, words)) {
    const std::string value = option.value.empty() ? "" : option.value.front();
    if (option.original_tokens.size() > 1 && value.starts_with("--")) {
      throw input_error(
          "--{0} needs a value, and {1} is an option; if that is meant, write --{0}={1}",
          option.string_key, value);
    }
    (option.string_key.empty() ? arguments.operands : arguments.options[option.string_key])
        .push_back(value);
  }
  return arguments;
}

}  // namespace ringsim
