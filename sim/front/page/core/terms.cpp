#include "sim/front/page/core/terms.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "isa/program/names.hpp"
#include "sim/front/page/core/arrays.hpp"
#include "sim/inspect/labels/terms.hpp"

namespace ringsim::web {
namespace {

using Factors = std::pair<Int, Int>;

// Looks through the nodes for the terms of one word of an output, and for their factors.
class TermFinder {
 public:
  TermFinder(const Session& session, const Inputs& inputs, Int word, Spot home)
      : ledger_(*session.ledger()), inputs_(inputs), word_(word) {
    const LabelledNodes& nodes = session.nodes();
    const Program& program = session.plan().program;
    if (nodes.written(home.address, home.node)) {
      arrived_ = expanded(nodes.in_memory(home.address, home.node).label);
    }
    // Memory comes first, since a register often holds only a stale copy.
    for (const Array& array : session.arrays()) {
      for (Int address = array.address; address < array.address + array.words; ++address) {
        for (Int node = 0; node < nodes.nodes(); ++node) {
          if (!nodes.written(address, node)) continue;
          look_at(nodes.in_memory(address, node).label, node,
                  [&] { return memory_name(program, session.statement(), address, 1); });
        }
      }
    }
    const auto in_memory = holders_;
    for (int number = constant_registers; number < program.registers; ++number) {
      for (Int node = 0; node < nodes.nodes(); ++node) {
        look_at(nodes.in_register(number, node).label, node,
                [&] { return register_name(program, session.statement(), number, 1); });
      }
    }
    for (const auto& [operand, holders] : in_memory) holders_[operand] = holders;
  }

  void add_to(Json& terms, const Polynomial& due, const std::string& part) const {
    std::set<Factors> lacking;
    const Difference found = difference(ledger_.words(), due, arrived_);
    for (const Monomial& term : found.lacking) lacking.emplace(term.a, term.b);
    for (const Monomial& term : difference(ledger_.words(), due, {}).lacking) {
      Json& json = terms.emplace_back(term_json(term, part, "home"));
      if (!lacking.contains({term.a, term.b})) continue;
      const auto formed = formed_.find({term.a, term.b});
      json["state"] = formed != formed_.end() ? "formed" : "waiting";
      json["places"] = formed != formed_.end() ? Json::array({formed->second}) : factors_of(term);
    }
    for (const Monomial& term : found.surplus) {
      terms.push_back(term_json(term, part, "wrong"));
    }
  }

 private:
  [[nodiscard]] Json term_json(const Monomial& term, const std::string& part,
                               const char* state) const {
    const ProblemWords& words = ledger_.words();
    auto product = static_cast<float>(term.coefficient);
    Json factors = term.coefficient == 1 ? Json::array() : Json::array({word_json(product)});
    for (const Int word : {term.a, term.b}) {
      if (word < 0) continue;
      const int input = words.operand(word).variable;
      const float value = inputs_[input]->values[word - words.first_word(input)];
      factors.push_back(word_json(value));
      product *= value;
    }
    return {{"text", part + to_text(words, term)},
            {"state", state},
            {"factors", factors},
            {"product", word_json(product)}};
  }

  [[nodiscard]] std::vector<Monomial> expanded(Label label) const {
    Int budget = 100'000;
    return expand(ledger_, label, budget).value_or(std::vector<Monomial>());
  }

  template <class Name>
  void look_at(Label label, Int node, const Name& name) {
    if (label == no_label) return;
    if (const auto operand = ledger_.operand(label)) {
      holders_[*operand].insert(node);
    } else if (ledger_.tally(label).word == word_) {
      for (const Monomial& term : expanded(label)) {
        formed_.try_emplace({term.a, term.b}, Json{{"name", name()}, {"nodes", {node}}});
      }
    }
  }

  [[nodiscard]] Json factors_of(const Monomial& term) const {
    Json places = Json::array();
    for (const Int word : {term.a, term.b}) {
      if (word < 0) continue;
      const auto held = holders_.find(word);
      places.push_back({{"name", ledger_.words().name(ledger_.words().operand(word))},
                        {"nodes", held != holders_.end() ? Json(held->second) : Json::array()}});
    }
    return places;
  }

  const Ledger& ledger_;
  const Inputs& inputs_;
  Int word_;
  std::vector<Monomial> arrived_;
  std::map<Factors, Json> formed_;
  std::map<Int, std::set<Int>> holders_;  // the nodes, by the word of the inputs
};

}  // namespace

Json terms_json(const Session& session, const Inputs& inputs, int variable, Int entry) {
  if (session.ledger() == nullptr || !session.ledger()->follows_sums()) return nullptr;
  const ProblemWords& words = session.ledger()->words();
  const Variable& array = words.problem().variable(variable);
  const std::vector<Spot> spots = words.spots(variable);
  Json terms = Json::array();
  for (int part = 0; part < array.parts; ++part) {
    const Int own = (entry * array.parts) + part;
    const Int word = words.first_word(variable) + own;
    const std::optional<Polynomial> due = words.terms(word);
    if (!due) return nullptr;
    const std::string prefix = array.parts == 1 ? "" : part == 0 ? "real: " : "imaginary: ";
    TermFinder(session, inputs, word, spots.at(own)).add_to(terms, *due, prefix);
  }
  return {{"name", array.entry_name(entry)},
          {"node", spots.at(entry * array.parts).node},
          {"terms", terms}};
}

}  // namespace ringsim::web
