#include "sim/task/run/settle.hpp"

#include <algorithm>

#include "sim/task/problem/kind.hpp"

namespace ringsim {
namespace {

int settle_parts(const Request& request, const ProblemKind& kind) {
  for (const UserMatrix* operand : {&request.a, &request.b}) {
    if (!operand->matrix || operand->matrix->parts == 1) continue;
    if (!kind.complex) {
      throw input_error("{} holds complex numbers, and {} takes real ones", operand->file,
                        kind.name);
    }
    if (request.parts == 1) {
      throw input_error("{} holds complex numbers; leave out --type real", operand->file);
    }
    return 2;
  }
  if (request.parts == 2 && !kind.complex) {
    throw input_error("{} takes real numbers; leave out --type complex", kind.name);
  }
  return request.parts.value_or(1);
}

Transpose settle_transpose(const Request& request, const ProblemKind& kind) {
  const std::vector<Transpose>& allowed = kind.transposes;
  if (request.transpose != Transpose::none &&
      std::find(allowed.begin(), allowed.end(), request.transpose) == allowed.end()) {
    throw input_error(
        "{} has no --transpose {}; {}", kind.name, to_text(request.transpose),
        allowed.empty() ? "leave it out" : "it takes --transpose " + to_text(allowed.front()));
  }
  return request.transpose;
}

Int settle_block(const Request& request, const ProblemKind& kind, int parts) {
  if (request.mapping != Mapping::cyclic) {
    return request.block.value_or(kind.largest_block(request.machine.node.registers, parts));
  }
  if (request.block.value_or(1) != 1) {
    throw input_error(
        "--mapping cyclic deals out single numbers; for blocks, use --mapping "
        "block-cyclic");
  }
  return 1;
}

// The shortest run that holds a node's items in as few blocks as the longest does.
Int evened_block(Int longest, Int items, Int nodes) {
  const Int each = (items + nodes - 1) / nodes;
  const Int blocks = (each + longest - 1) / longest;
  return (each + blocks - 1) / blocks;
}

// parse_size gives N as NxNxN, and MxK with an n of 0.
Size typed_size(Size size, const ProblemKind& kind) {
  const bool square = size.m == size.k;
  const bool column = size.n <= 1 || (square && size.n == size.m);
  if (kind.dimensions == 3 && size.n > 0) return size;
  if (kind.dimensions < 3 && column && (square || kind.dimensions == 2)) return {size.m, size.k, 1};
  constexpr std::array<std::string_view, 3> forms{"N, such as 768",
                                                  "N or MxK, such as 768 or 1000x300",
                                                  "N or MxKxN, such as 768 or 1000x300x700"};
  throw input_error("--size {}: expected {}, for {}", to_text(size), forms[kind.dimensions - 1],
                    kind.name);
}

Given given_file(const UserMatrix& operand) {
  if (!operand.matrix) return {};
  return {operand.file, {operand.matrix->rows, operand.matrix->columns}};
}

Size size_of_files(const Request& request, const ProblemKind& kind, const Problem& problem) {
  if (kind.operands == 1 && request.b.matrix) {
    throw input_error("{} has one operand, which is --a; leave out --b", kind.name);
  }
  if (kind.operands == 2 && (!request.a.matrix || !request.b.matrix)) {
    throw input_error("give both --a and --b, or neither to have the operands generated");
  }
  const Size size = kind.size_of_files(problem, given_file(request.a), given_file(request.b));
  if (std::max({size.m, size.k, size.n}) > most_extent) {
    throw input_error("the files make a size of {}, and an extent may be at most {}",
                      size_text(problem, size), most_extent);
  }
  if (request.size && typed_size(*request.size, kind) != size) {
    throw input_error("--size is {}, and the files make a size of {}; leave out --size",
                      size_text(problem, typed_size(*request.size, kind)),
                      size_text(problem, size));
  }
  return size;
}

}  // namespace

Problem settle_problem(const Request& request, const std::string& name) {
  const ProblemKind& kind = kind_of(name);
  const Int nodes = request.machine.nodes;
  Problem problem;
  problem.name = name;
  problem.parts = settle_parts(request, kind);
  problem.transpose = settle_transpose(request, kind);
  problem.block = settle_block(request, kind, problem.parts);
  problem.mapping = request.mapping;
  problem.restore = request.restore;
  const Int edge = std::min(most_extent, nodes * problem.block);
  problem.size = request.a.matrix || request.b.matrix
                     ? size_of_files(request, kind, problem)
                     : typed_size(request.size.value_or(Size{edge, edge, edge}), kind);
  if (!kind.square_blocks && !request.block) {
    problem.block = evened_block(problem.block, problem.size.m, nodes);
  }
  useful_flops(problem);
  return problem;
}

}  // namespace ringsim
