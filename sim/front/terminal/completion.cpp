#include "isa/base/strings.hpp"
#include "sim/front/terminal/help.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

using WordList = std::vector<std::string>;

std::string spaced(const WordList& words) {
  std::string text;
  for (const std::string& word : words) append(text, " ", word);
  return text;
}

std::string value_completion(const Option& option) {
  return fmt::format("words='{}'{}", spaced(option.words),
                     option.type == Option::Type::file ? " files=1" : "");
}

std::string operand_completion(const Command& command) {
  if (command.operands.empty()) return "words=''";
  if (command.operands != "NAME") return "words=$kernels files=1";
  return fmt::format("words=\"$kernels {} {} {} schema\"", spaced(problem_names()),
                     spaced(library_names()), spaced(machine_names()));
}

std::string command_completion(const Command& command) {
  WordList names;
  std::string text = fmt::format("    {})\n      case $previous in\n", command.name);
  for (const Option& option : options_with_help(command)) {
    names.push_back("--" + option.name);
    if (option.value.empty()) continue;
    text += fmt::format("        --{}) {} ;;\n", option.name, value_completion(option));
  }
  return text + fmt::format("        *) options='{}' {} ;;\n      esac\n      ;;\n", spaced(names),
                            operand_completion(command));
}

// It needs nothing of the bash-completion package, so it can also be sourced by hand.
constexpr std::string_view completion_script = R"sh(# Bash completion for ringsim.
_ringsim() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
  local command=${{COMP_WORDS[1]}} words='' options='' files='' listed=''
  local kernels='{}'
  # Bash cuts --type=real into three words.
  [[ $word == = ]] && word=''
  [[ $previous == = ]] && previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  ((COMP_CWORD == 1)) && command=help
  case $command in
    help) words='{}' options='--help --version --man-page --bash-completion' ;;
{}  esac
  if [[ -n $options && ($word == -* || -z $words) ]]; then
    words=$options files=''
  elif [[ $word == *,* ]]; then
    listed=${{word%,*}}, word=${{word##*,}}
  fi
  mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "$word")
  if [[ -n $files ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen -P "$listed" -f -- "$word")
  fi
}}
complete -F _ringsim ringsim
)sh";

}  // namespace

std::string bash_completion() {
  WordList names;
  std::string cases;
  for (const Command& command : program_commands()) {
    names.push_back(command.name);
    cases += command_completion(command);
  }
  return fmt::format(completion_script, spaced(kernel_spellings()), spaced(names), cases);
}

}  // namespace ringsim
