// A machine's links, and the steps over them that make up one shift. In a step, each word crosses
// one link or waits. docs/machines.md gives the rules, whose totals are C(a).
#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/front/page/core/calls.hpp"
#include "sim/front/page/core/request.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim::web {
namespace {

constexpr Int most_linked_nodes = 512;

// Nodes are named by their places: on a hypercube by their Gray codes, and else by their numbers.
class Router {
 public:
  Router(const Machine& machine, const std::vector<Int>& senders)
      : machine_(machine), dims_(dimensions_of(machine)) {
    for (Int node = 0; node < machine.nodes; ++node) {
      at_.push_back(place_of(senders.at(node)));
      goals_.push_back(place_of(node));
    }
  }

  Json json() {
    Json json{{"topology", topology_name(topology())},
              {"title", describe_interconnect(machine_)},
              {"dims", dims_},
              {"strides", Json::array()},
              {"places", goals_},
              {"start", at_}};
    for (const auto& link : machine_.interconnect.costs) json["strides"].push_back(link.first);
    switch (topology()) {
      case Topology::ring:
      case Topology::torus: along_dimensions(); break;
      case Topology::hypercube: across_cube(); break;
      case Topology::table: by_table(); break;
      case Topology::constant: step({}, unit_cost, [&](Int word) { return goals_[word]; }); break;
    }
    json["steps"] = steps_;
    json["cost"] = cost_json(cost_);
    json["switched"] = machine_.interconnect.switched;
    json["arrives"] = at_ == goals_;
    return json;
  }

 private:
  [[nodiscard]] Topology topology() const { return machine_.interconnect.topology; }

  [[nodiscard]] Int place_of(Int node) const {
    return topology() == Topology::hypercube ? node ^ (node >> 1) : node;
  }

  // Takes each word to `next(word)`, and says whether any has moved.
  template <class Next>
  bool step(Json way, Cost cost, const Next& next) {
    std::vector<Int> after;
    after.reserve(machine_.nodes);
    for (Int word = 0; word < machine_.nodes; ++word) after.push_back(next(word));
    if (after == at_) return false;
    at_ = after;
    cost_ += cost;
    way["cost"] = cost_json(cost);
    way["places"] = at_;
    steps_.push_back(std::move(way));
    return true;
  }

  // All words go the same way in a step. Those with few places to go ahead do so, and the others go
  // back, with the split that takes the fewest steps in all.
  void along_dimensions() {
    for (Int dimension = 0, pitch = 1; dimension < std::ssize(dims_); pitch *= dims_[dimension++]) {
      const Int extent = dims_[dimension];
      const auto left = [&](Int word) {
        return modulo((goals_[word] / pitch) - (at_[word] / pitch), extent);
      };
      std::vector<Int> distances{0, extent};
      for (Int word = 0; word < machine_.nodes; ++word) distances.push_back(left(word));
      std::sort(distances.begin(), distances.end());
      Int ahead = 0;
      for (Int i = 1, widest = 0; i < std::ssize(distances); ++i) {
        if (distances[i] - distances[i - 1] <= widest) continue;
        widest = distances[i] - distances[i - 1];
        ahead = distances[i - 1];
      }
      for (const Int by : {-1, 1}) {
        const auto next = [&](Int word) {
          if (left(word) == 0 || (left(word) <= ahead) != (by > 0)) return at_[word];
          const Int place = at_[word] / pitch % extent;
          return at_[word] + ((modulo(place + by, extent) - place) * pitch);
        };
        const Cost weight = machine_.interconnect.weight(dimension);
        while (step({{"dimension", dimension}, {"by", by}}, weight, next)) continue;
      }
    }
  }

  void across_cube() {
    const auto next = [&](Int word) {
      const Int differing = at_[word] ^ goals_[word];
      return at_[word] ^ (differing & -differing);
    };
    while (step({}, unit_cost, next)) continue;
  }

  // The cheapest sum of listed strides for each stride, as its last stride. 0 if there is none.
  [[nodiscard]] std::vector<Int> last_strides() const {
    const Int nodes = machine_.nodes;
    std::vector<Int> last(nodes);
    std::vector<Cost> least(nodes, -1);
    least[0] = 0;
    for (bool changed = true; std::exchange(changed, false);) {
      for (Int from = 0; from < nodes; ++from) {
        for (const auto& [stride, cost] : machine_.interconnect.costs) {
          const Int to = modulo(from + stride, nodes);
          if (least[from] < 0 || (least[to] >= 0 && least[to] <= least[from] + cost)) continue;
          least[to] = least[from] + cost;
          last[to] = stride;
          changed = true;
        }
      }
    }
    return last;
  }

  // The words that have the same stride to go take their steps together. A switched table moves
  // all such groups at once, so the dearest gives the cost.
  void by_table() {
    const Int nodes = machine_.nodes;
    const auto& costs = machine_.interconnect.costs;
    const std::vector<Int> last = last_strides();
    std::vector<Int> strides;
    strides.reserve(nodes);
    for (Int word = 0; word < nodes; ++word) strides.push_back(modulo(at_[word] - word, nodes));
    Cost dearest = 0;
    for (Int wanted = 1; wanted < nodes; ++wanted) {
      if (last[wanted] == 0 || !contains(strides, wanted)) continue;
      // A listed stride keeps its cost even where a sum would be cheaper.
      const auto listed = std::find_if(costs.begin(), costs.end(), [&](const auto& link) {
        return modulo(link.first, nodes) == wanted;
      });
      const Cost before = cost_;
      for (Int left = wanted; left != 0;) {
        const Int stride = listed != costs.end() ? listed->first : last[left];
        step({{"stride", stride}}, costs.at(stride), [&](Int word) {
          return strides[word] == wanted ? modulo(at_[word] - stride, nodes) : at_[word];
        });
        left = modulo(left - stride, nodes);
      }
      dearest = std::max(dearest, cost_ - before);
    }
    if (machine_.interconnect.switched) cost_ = dearest;
  }

  const Machine& machine_;
  std::vector<Int> dims_;
  std::vector<Int> at_, goals_;  // by the node that the word is for
  Json steps_ = Json::array();
  Cost cost_ = 0;
};

}  // namespace

Json links_call(const Json& input) {
  const Machine machine = machine_from(input);
  if (machine.nodes > most_linked_nodes) {
    throw input_error("the page draws the links of up to {} nodes", most_linked_nodes);
  }
  std::vector<Int> senders = input.value("senders", std::vector<Int>());
  for (Int node = std::ssize(senders); node < machine.nodes; ++node) {
    senders.push_back(modulo(node + input.at("stride").get<Int>(), machine.nodes));
  }
  return Router(machine, senders).json();
}

}  // namespace ringsim::web
