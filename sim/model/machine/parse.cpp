// Turns the keys of a machine file into a Machine.
#include <algorithm>

#include "isa/base/text.hpp"
#include "sim/model/machine/keys.hpp"

namespace ringsim {
namespace {

// Looks for a misspelling first among the key's neighbours, then for a key at the wrong level.
std::string advice_on(std::string_view path) {
  std::vector<std::string> neighbours;
  std::vector<std::string> leaves;
  std::vector<std::string> paths;
  for (const MachineKey& known : machine_keys()) {
    paths.push_back(known.path);
    leaves.emplace_back(leaf_of(known.path));
    if (parent_of(known.path) == parent_of(path)) neighbours.push_back(leaves.back());
  }
  if (const auto match = closest(leaf_of(path), neighbours)) {
    return fmt::format("did you mean '{}{}'?", parent_of(path), *match);
  }
  if (const auto match = closest(leaf_of(path), leaves)) {
    const auto index = std::find(leaves.begin(), leaves.end(), *match) - leaves.begin();
    return fmt::format("did you mean '{}'?", paths[index]);
  }
  if (!neighbours.empty()) return "the keys at that level are " + listed(neighbours, "and");
  return "the keys are " + listed({paths.begin() + 2, paths.end()}, "and");
}

void check_keys(const MachineDocument& document) {
  for (const auto& [path, entry] : document.entries) {
    if (is_by_stride(path)) continue;
    const MachineKey* key = find_machine_key(path);
    if (key == nullptr) {
      // What lies below a plain value is reported as that value's wrong type.
      const std::string_view parent = parent_of(path);
      const MachineKey* above = find_machine_key(parent.substr(0, parent.size() - 1));
      if (entry.option == 0 && !parent.empty() && (above == nullptr || !above->is_group()))
        continue;
      throw entry.place.error("unknown key {}; {}", shown_key(path), advice_on(path));
    }
    if (key->has_type("object") && !entry.value.is_object()) {
      throw wrong_value(entry, path, "an object in braces");
    }
  }
}

// This comes before the keys are checked, since a newer format may have other keys.
void check_format(const MachineDocument& document) {
  const MachineEntry* entry = document.find("format");
  if (entry == nullptr || entry->value == machine_format) return;
  if (entry->value.is_number_integer() && entry->value > machine_format) {
    throw entry->place.error(
        "'format' is {}, but this ringsim reads format {}; use a newer ringsim",
        shown_value(entry->value), machine_format);
  }
  throw wrong_value(*entry, "format", std::to_string(machine_format));
}

std::string name_from_file(std::string_view file) {
  file.remove_prefix(file.find_last_of("/\\") + 1);
  if (file.ends_with(".json")) file.remove_suffix(std::string_view(".json").size());
  std::string name = decode_text(file);
  std::erase_if(name, [](unsigned char code) { return code < ' ' || code == 0x7F; });
  return name;
}

}  // namespace

Machine parse_machine(std::string_view bytes, std::string_view file_name,
                      const MachineOverrides& overrides, std::vector<std::string>& notes) {
  MachineDocument document = read_document(bytes, file_name);
  apply_overrides(document, overrides);
  check_format(document);
  check_keys(document);
  Machine machine;
  machine.name = name_from_file(file_name);
  for (const MachineKey& key : machine_keys()) {
    const MachineEntry* entry = document.find(key.path);
    if (entry == nullptr || !key.read) continue;
    key.read(*entry, machine);
    if (!key.has_type("number")) continue;
    if (const double kept = key.write(machine); kept != entry->value.get<double>()) {
      notes.push_back(fmt::format("{} is rounded to {}", shown_key(key.path), kept));
    }
  }
  read_topology(document, machine, notes);
  return machine;
}

Machine changed_machine(const Machine& machine, const MachineOverrides& overrides) {
  std::vector<std::string> notes;
  return parse_machine(machine_json(machine), machine.name, overrides, notes);
}

}  // namespace ringsim
