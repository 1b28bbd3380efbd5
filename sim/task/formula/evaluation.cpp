#include "sim/task/formula/evaluation.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <set>
#include <thread>

#include "sim/task/matrix/sharing.hpp"

namespace ringsim {
namespace {

std::vector<Ref> roots_of(const Variable& variable, bool bounds = true) {
  std::vector<Ref> roots;
  for (int part = 0; part < variable.parts; ++part) {
    const Real& real = part == 0 ? variable.formula->re : variable.formula->im;
    const Real kept = bounds ? real : Real{.value = real.value};
    for (const auto field : stored_fields) roots.push_back(kept.*field);
  }
  return roots;
}

}  // namespace

Evaluator evaluator_for(const Graph& graph, const Variable& array, const std::vector<Ref>& roots,
                        const std::vector<SourceWords>& words,
                        const std::map<Ref, SourceWords>& running) {
  constexpr double most_work = 0x1p32;
  Evaluator evaluator(graph, roots, array.extents, words, running);
  if (evaluator.work() <= most_work) return evaluator;
  throw located(graph.files, {array.position}, Error::Kind::input,
                fmt::format("one entry of '{}' takes more than 2^32 operations; keep a part of its "
                            "formula in a 'helper' array, or use --check none",
                            array.name));
}

void each_batch(const Evaluator& evaluator, Int count, const Host& host, const BatchWork& work) {
  constexpr double work_between_polls = 1e8;
  constexpr Int lanes = Evaluator::lanes;
  const Int batches = (count + lanes - 1) / lanes;
  const int threads = static_cast<int>(std::min<Int>(host.threads, batches));
  const Int each = 1 + static_cast<Int>(work_between_polls / (lanes * (evaluator.work() + 20)));
  std::vector<Evaluator> own(threads, evaluator);
  // One batch may take long. Only the calling thread may poll, so it tells the others.
  std::optional<Error> stop;
  std::atomic<bool> stopped = false;
  for (Evaluator& one : own) {
    one.abandoned = [&, caller = std::this_thread::get_id()] {
      try {
        if (!stopped && std::this_thread::get_id() == caller) host.poll(0);
      } catch (const Error& error) {
        stop = error;
        stopped = true;
      }
      return stopped.load();
    };
  }
  for (Int start = 0; start < batches; start += each * threads) {
    const Int round = std::min(each * threads, batches - start);
    share_out(round, host, [&](int thread, Int from, Int end) {
      for (Int i = from; i < end; ++i) {
        const Int first = (start + i) * lanes;
        work(own[thread], thread, first, static_cast<int>(std::min(lanes, count - first)));
      }
    });
    if (stop) throw Error(*stop);
    for (const Evaluator& one : own) {
      if (one.error()) throw Error(*one.error());
    }
    host.poll(0);
  }
}

std::optional<Int> rows_at_once(const ProblemFormulas& formulas) {
  Int longest = 0;
  for (const Source& source : formulas.graph.sources) {
    if (source.array < 0 || formulas.variables[source.array].role == Variable::Role::input)
      continue;
    longest = std::max(longest, formulas.variables[source.array].row_length());
  }
  if (formulas.reads_other_rows || longest < 256) return std::nullopt;
  return 1 + ((1 << 18) / longest);
}

Evaluation::Evaluation(const ProblemFormulas& formulas, const Inputs& inputs, const Host& host,
                       bool bounds)
    : formulas_(formulas),
      host_(host),
      bounds_(bounds),
      words_(formulas.graph.sources.size()),
      kept_(formulas.variables.size()),
      first_kept_(kept_.size()) {
  const std::optional<Int> rows = rows_at_once(formulas);
  if (rows) rows_ = {0, 0};
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const Source& source = formulas.graph.sources[i];
    if (source.array < 0 || (source.channel > 0 && !bounds)) continue;
    const Variable& array = formulas.variables[source.array];
    if (array.role == Variable::Role::input) {
      words_[i] = {&inputs[source.array]->values[source.part], nullptr, array.entries(),
                   array.parts};
      continue;
    }
    const Int count = std::min(rows.value_or(array.rows()), array.rows()) * array.row_length();
    double* values = new_numbers(count);
    words_[i] = {nullptr, values, count, 1, rows ? &first_kept_[source.array] : nullptr};
    kept_[source.array].emplace_back((source.part * stored_fields.size()) + source.channel, values);
  }
  for (const Variable& array : formulas.variables) {
    done_.emplace_back(array.recurrent ? array.entries() : 0);
  }
  for (const int variable : formulas.order) {
    if (formulas.variables[variable].recurrent) {
      compute_in_turn(variable);
      continue;
    }
    tabulate_running_totals(variable);
    if (!rows) compute(variable, 0, formulas.variables[variable].entries());
    if (!rows && !bounds) drop_used_up(variable);
  }
}

// Zeros, which the system makes only as they are first touched. They begin a line of the cache.
double* Evaluation::new_numbers(Int count) {
  const std::shared_ptr<void> memory(std::calloc(count + 8, sizeof(double)), std::free);
  if (memory == nullptr) throw std::bad_alloc();
  ask_for_huge_pages(memory.get(), count * sizeof(double));
  auto* numbers = static_cast<double*>(memory.get());
  numbers += -reinterpret_cast<std::uintptr_t>(numbers) % 64 / sizeof(double);
  memory_[numbers] = memory;
  return numbers;
}

// Keeps what the outputs read, and the arrays after this one.
void Evaluation::drop_used_up(int variable) {
  std::set<std::size_t> needed;  // sources
  bool later = false;
  for (const int other : formulas_.order) {
    const Variable& array = formulas_.variables[other];
    if (array.recurrent) return;
    if (later || array.role == Variable::Role::output) {
      for (const Ref ref : needed_by(formulas_.graph, roots_of(array))) {
        if (formulas_.graph[ref].op == Op::load) needed.insert(formulas_.graph[ref].id);
      }
    }
    later = later || other == variable;
  }
  for (const Ref ref : needed_by(formulas_.graph, roots_of(formulas_.variables[variable]))) {
    const Vertex& load = formulas_.graph[ref];
    if (load.op != Op::load || needed.contains(load.id) || words_[load.id].count < 1 << 18)
      continue;
    if (memory_.erase(words_[load.id].wide) > 0) words_[load.id] = {};
  }
}

void Evaluation::prepare_rows(Int first, Int end) {
  if (!rows_ || (first >= rows_->first && end <= rows_->second)) return;
  rows_ = {first, end};
  for (const int variable : formulas_.order) {
    const Variable& array = formulas_.variables[variable];
    first_kept_[variable] = first * array.row_length();
    compute(variable, first_kept_[variable], std::min(array.entries(), end * array.row_length()));
  }
}

Evaluator Evaluation::evaluator(int variable) const {
  const Variable& array = formulas_.variables[variable];
  Evaluator evaluator =
      evaluator_for(formulas_.graph, array, roots_of(array, bounds_), words_, running_);
  if (array.recurrent) evaluator.done = &done_;
  return evaluator;
}

double Evaluation::work(int variable) const {
  const Variable& array = formulas_.variables[variable];
  const Evaluator one(formulas_.graph, roots_of(array), array.extents, words_, running_);
  return static_cast<double>(array.entries()) * one.work();
}

// Where entries differ only in how far a total goes, as in sum(j in 0..i, x[j]), one pass over the
// terms serves them all.
void Evaluation::tabulate_running_totals(int variable) {
  const Graph& graph = formulas_.graph;
  const Variable& array = formulas_.variables[variable];
  for (const Ref ref : needed_by(graph, roots_of(array))) {
    const Vertex& total = graph[ref];
    if (total.op != Op::total || graph.constant(graph[total.b].a)) continue;
    if (total.waits || running_.contains(ref)) continue;
    const Ref term = graph[total.a].b;  // as Graph::total has masked it
    const int counter = graph[total.b].id;
    const double longest = graph[graph[total.b].a].range.high;
    if (graph[total.a].op != Op::select || graph[term].counters != 1U << counter ||
        longest > 2 * static_cast<double>(array.entries())) {
      continue;
    }
    std::vector<Int> shape(counter + 1, 1);
    shape.back() = static_cast<Int>(longest);
    const auto op = static_cast<Op>(total.id);
    const Evaluator terms(graph, {term}, shape, words_, running_);
    if (terms.work() > 1e6) continue;
    double* table = new_numbers(shape.back() + 1);
    table[0] = neutral_of(op);
    const auto join_terms = [&](Evaluator& own, int /*thread*/, Int first, int count) {
      own.evaluate(first, count);
      const double* term_of = own.result(0);
      with_function(op, [&](const auto& join) {
        double so_far = table[first];
        for (int i = 0; i < count; ++i) table[first + i + 1] = so_far = join(so_far, term_of[i], 0);
      });
    };
    each_batch(terms, shape.back(), Host{.poll = host_.poll},
               join_terms);  // on one thread, in order
    running_[ref] = {nullptr, table, shape.back() + 1};
  }
}

void Evaluation::compute(int variable, Int first, Int end) {
  const Kept& kept = kept_[variable];
  if (kept.empty() || end <= first) return;
  if (!evaluators_.contains(variable)) evaluators_.emplace(variable, evaluator(variable));
  const auto work_out = [&](Evaluator& own, int /*thread*/, Int from, int count) {
    own.evaluate(first + from, count);
    for (const auto& [root, values] : kept) std::copy_n(own.result(root), count, values + from);
  };
  each_batch(evaluators_.at(variable), end - first, host_, work_out);
  if (formulas_.variables[variable].sorted) sort_rows(variable);
}

}  // namespace ringsim
