#include "sim/model/exec/fast/engine.hpp"

#include <algorithm>

#include "sim/model/exec/fast/reuse.hpp"

namespace ringsim {
namespace {

// These keep a batch within a few megabytes.
constexpr std::size_t most_entries = 1 << 15;
constexpr std::size_t most_arguments = 1 << 18;

// A loop is compiled anew for each Reuse that it meets. Past this many, its plain routine serves.
constexpr std::size_t most_loop_routines = 8;

// More parts than threads let a thread that was held up do fewer of them.
constexpr Int parts_per_thread = 8;

}  // namespace

Engine::Engine(const Gangs& gangs, const Rows& rows, const Vectors& vectors,
               const ExecutorOptions& options, const Host& host)
    : gangs_(gangs),
      rows_(rows),
      vectors_(vectors),
      options_(options),
      host_(host),
      compiler_(rows, vectors.width, options.compile ? vectors.host_registers : 0),
      shifts_(gangs) {}

Int Engine::most_passes(const Block& block) const {
  return std::max<Int>(options_.batch_work / (block.work * gangs_.count()), 1);
}

void Engine::queue(Block& block, std::span<const Int> arguments, Int passes) {
  flush_shifts();
  if (!batch_.empty() && batch_.back().block == &block) {
    batch_.back().passes += passes;
  } else {
    batch_.push_back({&block, passes, arguments_.size()});
  }
  arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
  if (block.changes_mask) active_.reset();

  block.gang_passes += passes * gangs_.count();
  instructions_ += passes * block.instructions;
  work_ += passes * block.work * gangs_.count();
  if (work_ >= options_.batch_work || batch_.size() >= most_entries ||
      arguments_.size() >= most_arguments) {
    flush();
  }
}

void Engine::flush() {
  flush_blocks();
  flush_shifts();
}

void Engine::flush_blocks() {
  if (batch_.empty()) return;
  std::size_t room = arguments_.size();
  for (Entry& entry : batch_) {
    choose_routines(entry);
    const auto reach = static_cast<std::size_t>(entry.passes + prefetch_passes);
    room = std::max(room, entry.arguments + (reach * entry.block->arguments.size()));
  }
  arguments_.resize(room);
  share(gangs_.count(), work_, [&](Int first, Int end) {
    for (Int gang = first; gang < end; ++gang) run_gang(gang);
  });
  batch_.clear();
  arguments_.clear();
  work_ = 0;
  poll();
}

void Engine::choose_routines(Entry& entry) {
  Block& block = *entry.block;
  if (block.gang_passes < options_.compile_after) return;
  if (!block.plain) {
    block.plain = compiler_.plain(block);
    if (*block.plain != nullptr) block.hazards = hazards_of(block);
  }
  entry.plain = *block.plain;
  if (entry.plain == nullptr || entry.passes < 3) return;
  const Reuse reuse = reuse_of(
      block, std::span(arguments_).subspan(entry.arguments, entry.passes * block.arguments.size()));
  const auto known = std::find_if(block.loops.begin(), block.loops.end(),
                                  [&](const auto& loop) { return loop.first == reuse; });
  if (known != block.loops.end()) {
    entry.loop = known->second;
  } else if (block.loops.size() < most_loop_routines) {
    entry.loop = block.loops.emplace_back(reuse, compiler_.loop(block, reuse)).second;
  }
}

void Engine::run_gang(Int gang) const {
  float* rows = gangs_.rows(gang);
  float* memory = gangs_.memory(gang);
  for (const Entry& entry : batch_) {
    const Block& block = *entry.block;
    const Int* arguments = arguments_.data() + entry.arguments;
    const Int each = std::ssize(block.arguments);
    if (entry.loop != nullptr) {
      entry.plain(rows, memory, arguments, 1);
      entry.loop(rows, memory, arguments + each, entry.passes - 2);
      entry.plain(rows, memory, arguments + ((entry.passes - 1) * each), 1);
    } else if (entry.plain != nullptr) {
      entry.plain(rows, memory, arguments, entry.passes);
    } else {
      vectors_.interpret(block, rows, memory, arguments, entry.passes);
    }
  }
}

void Engine::shift(const Step& step) {
  flush_blocks();
  if (!shifts_.takes(step)) flush_shifts();
  shifts_.add(step, rows_.masked(step.statement) ? rows_.mask_at[step.statement] : -1);
  ++instructions_;
  if (shift_work() >= options_.batch_work) flush_shifts();
}

// A word costs a shift several times what it costs a load.
Int Engine::shift_work() const { return 8 * shifts_.words * gangs_.count(); }

void Engine::flush_shifts() {
  if (shifts_.shifts.empty()) return;
  const auto move = [&](Int first, Int end) {
    struct alignas(64) Line : std::array<float, cache_line_floats> {};
    const Int floats = std::min(shifts_.piece_words, shifts_.words) * shifts_.pitch;
    std::vector<Line> buffer((floats / cache_line_floats) + 1);
    for (Int i = first; i < end; ++i)
      vectors_.shift(shifts_, i, reinterpret_cast<float*>(buffer.data()));
  };
  if (shifts_.in_order) {
    move(0, std::ssize(shifts_.pieces));
  } else {
    share(std::ssize(shifts_.pieces), shift_work(), move);
  }
  shifts_ = ShiftBatch(gangs_);
  poll();
}

const NodeSet& Engine::active(int statement) {
  if (!active_) {
    flush();
    active_ = gangs_.active(rows_.mask_at[statement]);
  }
  return *active_;
}

void Engine::share(Int count, Int cost, const std::function<void(Int, Int)>& work) const {
  if (host_.threads <= 1 || count == 1 || cost < options_.least_shared_work) {
    work(0, count);
    return;
  }
  const Int parts = std::min(count, host_.threads * parts_per_thread);
  host_.parallel(static_cast<int>(parts),
                 [&](int part) { work(count * part / parts, count * (part + 1) / parts); });
}

}  // namespace ringsim
