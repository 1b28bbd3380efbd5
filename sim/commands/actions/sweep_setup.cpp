#include "sim/commands/actions/sweep_setup.hpp"

#include <algorithm>

#include "isa/base/spelling.hpp"
#include "sim/commands/sweep/parameters.hpp"
#include "sim/commands/sweep/values.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// Whatever `compare` takes as one value is one value here too, commas and all.
bool is_one_value(const Axis& axis, const std::string& text, const DeclaredParameters& declared,
                  const FrontEnd& front) {
  if (axis.option == "machine") return front.exists(text) || front.machines.contains(text);
  if (axis.option == "param") {
    return declared.lists.contains(axis.key) && text.find('[') == std::string::npos;
  }
  if (axis.key == "interconnect.dims" || axis.key == "interconnect.weights") {
    return text.find_first_of("x[") == std::string::npos;
  }
  return axis.key == "name" || axis.key == "description" || axis.key == "$schema";
}

void add_values(Axis& axis, const std::string& text, const DeclaredParameters& declared,
                const FrontEnd& front) {
  const std::string place =
      fmt::format("--{} {}{}{}", axis.option, axis.key, axis.key.empty() ? "" : "=", text);
  if (is_one_value(axis, text, declared, front)) return axis.values.push_back(text);
  const auto values = axis.option == "machine" ? list_items(text, place) : list_values(text, place);
  for (const std::string& value : values) {
    // Tables and plots take a size such as 64M as the number that it is.
    const std::optional<Int> size = axis.option == "size" ? as_count(value) : std::nullopt;
    axis.values.push_back(size ? std::to_string(*size) : value);
  }
}

void add_axes(Axes& axes, const std::string& option, const std::vector<std::string>& texts,
              const DeclaredParameters& declared, const FrontEnd& front) {
  for (const std::string& text : texts) {
    const bool keyed = option == "set" || option == "param";
    const std::size_t equals = keyed ? text.find('=') : std::string::npos;
    if (keyed && (equals == 0 || equals == std::string::npos)) {
      throw input_error("--{} {}: expected {}", option, text,
                        option == "set" ? "PATH=VALUES, such as node.madd_latency=2,4,6"
                                        : "NAME=VALUES, such as K=2,4,8");
    }
    const Axis fresh{option, keyed ? text.substr(0, equals) : "", {}};
    const auto same = [&](const Axis& axis) { return axis.name() == fresh.name(); };
    auto axis = std::find_if(axes.begin(), axes.end(), same);
    if (axis == axes.end()) axis = axes.insert(axis, fresh);
    add_values(*axis, text.substr(equals + 1), declared, front);
    point_count(axes);
  }
}

void set_option(Arguments& arguments, const Axis& axis, const std::string& value) {
  arguments.options[axis.option].push_back(axis.key.empty() ? value : axis.key + "=" + value);
}

}  // namespace

SweepSetup::SweepSetup(const Arguments& arguments, FrontEnd& front)
    : front_(front), fixed_(arguments), kernels_(load_kernels(arguments.operands, front)) {
  for (const Option& option : option_table()) {
    if (option.swept) fixed_.options.erase(option.name);
  }
  if (!arguments.has("full")) fixed_.options["timing-only"] = {""};
  const DeclaredParameters declared = declared_parameters(kernels_, request_of(fixed_, front));
  csv_columns_ = {arguments.has("budget"), declared.sizes};

  // The axes are in the order of the table, which starts with the machine.
  if (!arguments.has("machine")) axes_.push_back({"machine", "", {std::string(default_machine)}});
  for (const Option& option : option_table()) {
    if (option.swept) add_axes(axes_, option.name, arguments.all(option.name), declared, front);
  }
  axes_.push_back({"kernel", "", {}});
  for (const Kernel& kernel : kernels_) axes_.back().values.push_back(kernel.name);
  point_count(axes_);

  Request named;
  for (const Axis& axis : axes_) {
    if (axis.option == "param") named.parameters[axis.key] = axis.values.front();
  }
  if (declared.complete) check_parameters(named, {declared.names.begin(), declared.names.end()});
  check_values();
  for (const std::string& name : axes_.front().values)
    machine_texts_.push_back(machine_text(name, front));
  check_machines();
  read_arrays(arguments, front);
}

// If no point has room for a large input, its numbers stay unread, and each row gives its reason.
void SweepSetup::read_arrays(const Arguments& arguments, FrontEnd& front) {
  // Ranges go upwards, so the last points are the likeliest to have room.
  const Int points = point_count(axes_);
  const auto fit = [&](Int i) { require_room(request_at(points - 1 - i), front.host()); };
  bool planning = false;
  try {
    load_arrays(arguments, front, arrays_, [&] {
      planning = true;
      require_any(points, fit);
      planning = false;
    });
  } catch (const Error& error) {
    if (!planning || error.kind == Error::Kind::stopped) throw;
  }
}

// A value that no run would take is bad usage, and not a point that cannot run.
void SweepSetup::check_values() const {
  for (const Axis& axis : axes_) {
    for (const std::string& value : axis.values) {
      Arguments alone;
      set_option(alone, axis, value);
      overrides_of(alone);
      request_of(alone, front_);
    }
  }
}

// If none of the machines can be made, as with a misspelt key, that is bad usage too. A shard tries
// the machines of the whole sweep, so that all shards agree on this.
void SweepSetup::check_machines() const {
  constexpr Int most_tried = 200;
  Int machines = 1;
  for (const Axis& axis : axes_) {
    const bool shapes = axis.option == "machine" || axis.option == "nodes" || axis.option == "set";
    if (shapes) machines *= std::ssize(axis.values);
  }
  if (machines > most_tried) return;
  const Int points_each = point_count(axes_) / machines;
  require_any(machines, [&](Int i) { static_cast<void>(request_at(i * points_each)); });
}

Request SweepSetup::request_at(Int point) const {
  SweepRow row;
  row.point = point;
  return request(row);
}

Request SweepSetup::request(SweepRow& row) const {
  const std::vector<std::size_t> places = point_at(axes_, row.point);
  Arguments arguments = fixed_;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    set_option(arguments, axes_[i], row.values.emplace_back(axes_[i].values[places[i]]));
  }
  row.kernel = row.values.back();
  Request request = request_of(arguments, front_);
  row.machine = parse_machine(machine_texts_[places.front()], row.values.front(),
                              overrides_of(arguments), row.notes);
  request.machine = *row.machine;
  request.kernel = kernels_[places.back()];
  request.inputs = arrays_.inputs;
  request.expected = arrays_.expected;
  return request;
}

}  // namespace ringsim
