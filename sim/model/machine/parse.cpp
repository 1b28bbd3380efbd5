// Turns the keys of a machine file into a Machine.
#include <algorithm>
#include <array>

#include "isa/base/text.hpp"
#include "sim/model/machine/document.hpp"

namespace ringsim {
namespace {

constexpr std::array<std::string_view, 19> known_paths{"$schema",
                                                       "format",
                                                       "name",
                                                       "description",
                                                       "nodes",
                                                       "clock_mhz",
                                                       "node",
                                                       "node.registers",
                                                       "node.madd_latency",
                                                       "node.overlap",
                                                       "node.memory_words",
                                                       "node.memory_startup",
                                                       "node.memory_cycles_per_word",
                                                       "interconnect",
                                                       "interconnect.topology",
                                                       "interconnect.dims",
                                                       "interconnect.costs",
                                                       "interconnect.startup",
                                                       "interconnect.cycles_per_word"};

bool is_known(std::string_view path) {
  return std::find(known_paths.begin(), known_paths.end(), path) != known_paths.end();
}

// A path's last key, and all before it with the dot.
std::string_view leaf_of(std::string_view path) { return path.substr(path.rfind('.') + 1); }
std::string_view parent_of(std::string_view path) { return path.substr(0, path.rfind('.') + 1); }

// Looks for a misspelling first among the key's neighbours, then for a key at the wrong level.
std::string advice_on(std::string_view path) {
  std::vector<std::string> neighbours;
  std::vector<std::string> leaves;
  for (const std::string_view known : known_paths) {
    leaves.emplace_back(leaf_of(known));
    if (parent_of(known) == parent_of(path)) neighbours.push_back(leaves.back());
  }
  auto match = closest(leaf_of(path), neighbours);
  if (!match) match = closest(leaf_of(path), leaves);
  if (match) {
    const auto index = std::find(leaves.begin(), leaves.end(), *match) - leaves.begin();
    return fmt::format("did you mean '{}'?", known_paths[index]);
  }
  if (!neighbours.empty()) return "the keys at that level are " + listed(neighbours, "and");
  return "the keys are " + listed({known_paths.begin() + 2, known_paths.end()}, "and");
}

void check_keys(const MachineDocument& document) {
  for (const auto& [path, entry] : document.entries) {
    if (path.starts_with(stride_prefix)) continue;
    if (!is_known(path)) {
      // What lies below a plain value is reported as that value's wrong type.
      const std::string_view parent = parent_of(path);
      if (entry.option == 0 && !parent.empty() && parent != "node." && parent != "interconnect.") {
        continue;
      }
      throw input_error("{}: unknown key {}; {}", entry.place, shown_key(path), advice_on(path));
    }
    const bool group = path == "node" || path == "interconnect" || path == "interconnect.costs";
    if (group && !entry.value.is_object()) throw wrong_value(entry, path, "an object in braces");
  }
}

// This comes before the keys are checked, since a newer format may have other keys.
void check_format(const MachineDocument& document) {
  const MachineEntry* entry = document.find("format");
  if (entry == nullptr || entry->value == machine_format) return;
  if (entry->value.is_number_integer() && entry->value > machine_format) {
    throw input_error("{}: 'format' is {}, but this ringsim reads format {}; use a newer ringsim",
                      entry->place, shown_value(entry->value), machine_format);
  }
  throw wrong_value(*entry, "format", std::to_string(machine_format));
}

// Names go into tables and onto terminals, where control characters would do harm.
std::string text_key(const MachineDocument& document, const std::string& path,
                     std::string fallback) {
  const MachineEntry* entry = document.find(path);
  if (entry == nullptr) return fallback;
  const auto* text = entry->value.get_ptr<const std::string*>();
  const auto control = [](unsigned char code) { return code < ' ' || code == 0x7F; };
  if (text == nullptr || std::any_of(text->begin(), text->end(), control)) {
    throw wrong_value(*entry, path, "one line of text in quotes");
  }
  return *text;
}

std::string name_from_file(std::string_view file) {
  file.remove_prefix(file.find_last_of("/\\") + 1);
  if (file.ends_with(".json")) file.remove_suffix(std::string_view(".json").size());
  std::string name = decode_text(file);
  std::erase_if(name, [](unsigned char code) { return code < ' ' || code == 0x7F; });
  return name;
}

void read_figures(const MachineDocument& document, Machine& machine) {
  const auto whole = [&](const std::string& path, Int& value, Int least, Int most) {
    if (const MachineEntry* entry = document.find(path)) {
      value = whole_entry(*entry, path, least, most);
    }
  };
  constexpr Int most_cycles = 1'000'000;
  Node& node = machine.node;
  whole("node.registers", node.registers, 3, 4096);
  whole("node.madd_latency", node.madd_latency, 1, 1000);
  whole("node.memory_words", node.memory_words, 1, Int{1} << 40);
  whole("node.memory_startup", node.memory_startup, 0, most_cycles);
  whole("node.memory_cycles_per_word", node.memory_cycles_per_word, 1, most_cycles);
  whole("interconnect.startup", machine.interconnect.startup, 0, 1000 * most_cycles);
  whole("interconnect.cycles_per_word", machine.interconnect.cycles_per_word, 1, most_cycles);
  if (const MachineEntry* entry = document.find("node.overlap")) {
    if (!entry->value.is_boolean()) throw wrong_value(*entry, "node.overlap", "true or false");
    node.overlap = entry->value.get<bool>();
  }
  if (const MachineEntry* entry = document.find("clock_mhz")) {
    machine.clock_mhz = entry->value.is_number() ? entry->value.get<double>() : 0;
    if (machine.clock_mhz < 0.001 || machine.clock_mhz > 1e6) {
      throw wrong_value(*entry, "clock_mhz", "a number from 0.001 to 1000000");
    }
  }
}

}  // namespace

Machine parse_machine(std::string_view bytes, std::string_view file_name,
                      const MachineOverrides& overrides, std::vector<std::string>& notes) {
  MachineDocument document = read_document(bytes, file_name);
  apply_overrides(document, overrides);
  check_format(document);
  check_keys(document);
  text_key(document, "$schema", "");  // for editors; only its type matters here
  Machine machine;
  machine.name = text_key(document, "name", name_from_file(file_name));
  machine.description = text_key(document, "description", "");
  read_figures(document, machine);
  read_topology(document, machine, notes);
  return machine;
}

}  // namespace ringsim
