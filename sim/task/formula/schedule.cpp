// Puts an Evaluator's operations in order. Each goes in the outermost loop that can hold it.
#include <algorithm>
#include <bit>
#include <utility>

#include "sim/task/formula/evaluator.hpp"

namespace ringsim {

Evaluator::Evaluator(const Graph& graph, const std::vector<Ref>& roots, std::vector<Int> shape,
                     std::vector<SourceWords> words, std::map<Ref, SourceWords> running)
    : graph_(&graph),
      shape_(std::move(shape)),
      words_(std::move(words)),
      running_(std::move(running)),
      needed_(needed_by(graph, roots)) {
  words_.resize(graph.sources.size());
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::vector<double>& list = graph.sources[i].list;
    if (!list.empty()) words_[i] = {nullptr, list.data(), std::ssize(list)};
  }
  for (const Ref ref : needed_) {
    const Vertex& vertex = graph[ref];
    if (vertex.op != Op::ready && vertex.op != Op::inside) continue;
    for (const Ref part : {vertex.a, vertex.c}) {
      if (graph[part].waits) steering_.push_back(part);
    }
  }
  steering_ = needed_by(graph, steering_);
  for (std::size_t i = 0; i < shape_.size(); ++i) indices_.push_back(new_slot());
  for (const Ref root : roots) results_.push_back(scheduled(root));
  for (Block& block : blocks_) block.slots.clear();
}

Evaluator::Slot Evaluator::new_slot(double number) {
  if (values_.size() > 2 * most_operations) {
    throw input_error("a formula may take {} operations; keep a part of it in a 'helper' array",
                      most_operations);
  }
  values_.emplace_back().set({number});
  return static_cast<int>(values_.size()) - 1;
}

Evaluator::Block& Evaluator::home(Ref ref) {
  const std::uint32_t counters = (*graph_)[ref].counters;
  return blocks_[counters == 0 ? 0 : block_of_counter_[31 - std::countl_zero(counters)]];
}

// A rough time for one lane, with a sum as 1.
double Evaluator::work_of(Op op, const Vertex& vertex) const {
  if ((vertex.counters & ((1U << indices_.size()) - 1)) == 0) return 0.25;  // one serves all lanes
  if (op >= Op::power && op <= Op::atan2) return 100;
  const bool divides = op >= Op::divide && op <= Op::remainder;
  return divides || op == Op::sqrt || !is_calculated(op) ? 4 : 1;
}

Evaluator::Slot Evaluator::scheduled(Ref ref) {
  if (const auto found = home(ref).slots.find(ref); found != home(ref).slots.end()) {
    return found->second;
  }
  const Vertex& vertex = (*graph_)[ref];
  if (vertex.op == Op::number) return home(ref).slots[ref] = new_slot(vertex.number);
  if (vertex.op == Op::counter) {
    return vertex.id < std::ssize(indices_) ? indices_[vertex.id] : home(ref).counter;
  }
  Step step;
  if (running_.contains(ref)) {
    step = {.op = Op::load, .out = new_slot(), .a = scheduled((*graph_)[vertex.b].a)};
    step.id = static_cast<int>(words_.size());
    words_.push_back(running_.at(ref));
  } else if (vertex.op == Op::total) {
    schedule_total(ref);
    return home(ref).slots.at(ref);
  } else {
    step = {vertex.op,           new_slot(),          scheduled(vertex.a),
            scheduled(vertex.b), scheduled(vertex.c), vertex.id};
    step.steers = std::binary_search(steering_.begin(), steering_.end(), ref);
    step.steered = (*graph_)[vertex.a].waits || (*graph_)[vertex.c].waits;
  }
  home(ref).steps.push_back(step);
  home(ref).work += work_of(step.op, vertex);
  return home(ref).slots[ref] = step.out;
}

// The other totals of the same loop are made in the same passes, if they depend on the same
// counters.
void Evaluator::schedule_total(Ref wanted) {
  const Graph& graph = *graph_;
  const Vertex& loop = graph[graph[wanted].b];
  const Slot passes = scheduled(loop.a);
  const int body = static_cast<int>(blocks_.size());
  blocks_.emplace_back().counter = new_slot();
  blocks_[body].passes = graph[loop.a].range.high;

  const int outer = std::exchange(block_of_counter_[loop.id], body);
  std::map<Ref, Step> joins;
  for (const Ref ref : needed_) {
    const Vertex& total = graph[ref];
    if (total.op != Op::total || total.b != graph[wanted].b) continue;
    if (total.counters != graph[wanted].counters || running_.contains(ref)) continue;
    const Slot sum = new_slot();
    joins[ref] = {static_cast<Op>(total.id), sum, sum, scheduled(total.a), sum};
  }
  block_of_counter_[loop.id] = outer;

  Block& outside = home(wanted);
  for (const auto& [ref, join] : joins) {
    blocks_[body].joins.push_back(join);
    blocks_[body].work += work_of(join.op, graph[ref]);
    outside.slots[ref] = join.out;
  }
  outside.steps.push_back({.op = Op::loop, .a = passes, .id = body});
  outside.work += blocks_[body].passes * blocks_[body].work;
  outside.has_loops = true;
}

}  // namespace ringsim
