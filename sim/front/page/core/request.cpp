#include "sim/front/page/core/request.hpp"

#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "isa/base/spelling.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::web {
namespace {

std::optional<std::string> text_at(const Json& object, const char* key) {
  if (!object.contains(key)) return std::nullopt;
  return object[key].get<std::string>();
}

std::optional<Int> integer_at(const Json& options, const char* key, Int least, Int most) {
  const auto text = text_at(options, key);
  if (!text) return std::nullopt;
  return option_integer(key, *text, least, most);
}

// The place of the option's value among the words.
std::optional<int> choice_at(const Json& options, const char* key,
                             std::span<const std::string_view> words) {
  const auto text = text_at(options, key);
  if (!text) return std::nullopt;
  return option_choice(key, *text, words);
}

Kernel kernel_from(const Json& file) {
  const std::string name = file.at("name");
  if (const auto text = text_at(file, "text")) return {name, {name, *text}};
  if (auto kernel = builtin_kernel(name)) return *std::move(kernel);
  throw input_error("there is no built-in kernel '{}'; choose one from the list", name);
}

Request request_from(const Json& input) {
  constexpr Int largest_block_edge = 1024;
  const Json& options = input.at("options");
  Request request;
  request.kernel = kernel_from(input.at("kernel"));
  request.machine = machine_from(input);
  for (const auto& [name, value] : input.at("parameters").items()) {
    request.parameters[name] = value.get<std::string>();
  }
  if (const auto size = text_at(options, "size")) request.size = parse_size(*size);
  if (const auto type = choice_at(options, "type", type_names)) request.parts = *type + 1;
  if (const auto mapping = choice_at(options, "mapping", mapping_names)) {
    request.mapping = static_cast<Mapping>(*mapping);
  }
  constexpr std::array<std::string_view, 2> transposable{"a", "b"};
  if (const auto operand = choice_at(options, "transpose", transposable)) {
    request.transpose = *operand == 0 ? Transpose::a : Transpose::b;
  }
  if (const auto seed = integer_at(options, "seed", 0, std::numeric_limits<Int>::max())) {
    request.seed = *seed;
  }
  request.block = integer_at(options, "block", 1, largest_block_edge);
  request.restore = options.contains("restore");
  request.timing_only = options.contains("timing-only");
  return request;
}

}  // namespace

Machine machine_from(const Json& input) {
  const Json& file = input.at("machine");
  const std::string name = file.at("name");
  const std::optional<std::string> own = text_at(file, "text");
  const std::optional<std::string_view> text = own ? *own : builtin_machine(name);
  if (!text) throw input_error("there is no built-in machine '{}'; choose one from the list", name);
  std::vector<std::string> notes;
  return parse_machine(*text, name, {integer_at(input.at("options"), "nodes", 1, most_nodes), {}},
                       notes);
}

Prepared prepare(const Json& input) {
  // The page times a run, then checks it, then proves it, and a search for bases takes seconds.
  static std::string last_key;
  static Plan last_plan;

  Request request = request_from(input);
  Json options = input.at("options");
  options.erase("timing-only");
  const std::string key = json_text(
      Json::array({input.at("kernel"), input.at("machine"), input.at("parameters"), options}));
  if (key != last_key) {
    last_plan = make_plan(request);
    last_key = key;
  }
  return {std::move(request), last_plan};
}

Json places_json(std::span<const Location> places) {
  Json json = Json::array();
  for (const auto& [file, line, column] : places) {
    json.push_back({{"file", file}, {"line", line}, {"column", column}});
  }
  return json;
}

Json error_json(const Error& error) {
  return {{"message", error.what()}, {"where", places_json(error.where)}};
}

}  // namespace ringsim::web
