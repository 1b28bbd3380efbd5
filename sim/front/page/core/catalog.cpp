// All that is built in, and the options that have a field on the page.
#include "sim/task/run/catalog.hpp"

#include <nlohmann/json.hpp>

#include "isa/instruction.hpp"
#include "isa/parser/syntax.hpp"
#include "sim/commands/options/options.hpp"
#include "sim/front/page/core/calls.hpp"
#include "sim/task/problem/clause.hpp"

namespace ringsim::web {
namespace {

Json kernel_json(const std::string& name, bool example) {
  return {{"name", name},
          {"short", short_name(name)},
          {"example", example},
          {"text", builtin_kernel(name).value().source.text}};
}

Json field_json(const Option& option) {
  return {{"name", option.name},
          {"label", option.label},
          {"help", option.full_help()},
          {"preset", option.preset},
          {"flag", option.type == Option::Type::flag},
          {"words", option.type == Option::Type::choice ? Json(option.words) : Json::array()},
          {"swept", option.swept},
          {"ofMachine", option.group == Option::Group::machine},
          {"ofProblem", option.group == Option::Group::problem}};
}

}  // namespace

Json catalog_call(const Json& /*input*/) {
  Json json{{"version", RINGSIM_VERSION}};
  const auto add = [&](const char* list, const std::string& name, std::string_view text) {
    json[list].push_back({{"name", name}, {"text", text}});
  };
  for (const std::string& name : example_names())
    json["kernels"].push_back(kernel_json(name, true));
  for (const std::string& name : kernel_names())
    json["kernels"].push_back(kernel_json(name, false));
  for (const std::string& name : default_kernels()) {
    json["rivals"].push_back(builtin_kernel(name).value().name);
  }
  for (const std::string& name : problem_names()) {
    const SourceFile file = builtin_problem(name).value();
    add("problems", name, file.text);
    json["problems"].back()["file"] = file.name;
  }
  for (const std::string& name : listed_library_names()) {
    add("libraries", name, builtin_include(name).value().text);
  }
  for (const std::string& name : machine_names()) {
    add("machines", name, builtin_machine(name).value());
  }
  for (const InstructionInfo& instruction : instruction_table()) {
    json["instructions"].push_back(instruction.name);
  }
  json["keywords"] = {
      {"kernel", {{"first", keywords()}, {"inner", inner_keywords()}}},
      {"problem", {{"first", clause_keywords()}, {"inner", inner_clause_keywords()}}}};
  for (const Option& option : option_table()) {
    if (!option.label.empty()) json["options"].push_back(field_json(option));
  }
  return json;
}

}  // namespace ringsim::web
