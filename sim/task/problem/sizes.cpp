// Settles a problem's type, block and sizes from the options and the user's files, and refuses what
// contradicts itself.
#include <algorithm>
#include <cctype>

#include "isa/base/strings.hpp"
#include "sim/task/problem/columns.hpp"
#include "sim/task/problem/reader.hpp"

namespace ringsim {
namespace {

// For an array of more than two dimensions. Those of length 1 do not count.
Int long_axes(const Matrix& matrix) {
  return std::count_if(matrix.axes.begin(), matrix.axes.end(), [](Int axis) { return axis > 1; });
}

// The extents that a file gives an array of this rank, or none if it does not tell them.
std::vector<Int> extents_in(const Matrix& matrix, std::size_t rank) {
  if (matrix.axes.size() == rank) return matrix.axes;
  if (long_axes(matrix) > 2) return {};
  if (rank == 1 && (matrix.rows == 1 || matrix.columns == 1)) return {matrix.rows * matrix.columns};
  if (rank == 2) return {matrix.rows, matrix.columns};
  return rank > 2 ? std::vector{matrix.rows} : std::vector<Int>();
}

std::string shape_text(const Matrix& matrix) {
  return size_text(matrix.axes.empty() ? std::vector{matrix.rows, matrix.columns} : matrix.axes);
}

std::string dimension_name(std::size_t dimension, std::size_t rank) {
  if (rank <= 2) return rank == 1 ? "entries" : dimension == 0 ? "rows" : "columns";
  return fmt::format("entries along dimension {}", dimension + 1);
}

std::vector<std::string> words_of(const std::vector<Clause>& clauses, Clause::Kind kind,
                                  std::span<const std::string_view> allowed,
                                  const formula::FormulaBuilder& builder) {
  std::vector<std::string> words;
  for (const Clause& clause : clauses) {
    for (std::size_t i = 0; clause.kind == kind && i < clause.operands.size(); ++i) {
      words.push_back(clause.operands[i].text);
      if (contains(allowed, words.back())) continue;
      builder.fail(clause.operands[i].position,
                   "expected " + listed({allowed.begin(), allowed.end()}));
    }
  }
  return words;
}

}  // namespace

std::optional<std::string> shape_mismatch(const Matrix& matrix, const Variable& array) {
  const std::vector<Int>& wanted = array.extents;
  const std::vector<Int> found = extents_in(matrix, wanted.size());
  const bool flat = matrix.axes.empty() && matrix.rows == array.rows();
  if (found == wanted && (!wanted.empty() || matrix.rows * matrix.columns == 1))
    return std::nullopt;
  if (flat && matrix.columns == array.row_length()) return std::nullopt;
  if (long_axes(matrix) > 2 && matrix.axes.size() != wanted.size() && !wanted.empty()) {
    return fmt::format("is {}: it has {} dimensions, but must have {}", shape_text(matrix),
                       matrix.axes.size(), wanted.size());
  }
  std::string need = fmt::format("must be {}", wanted.empty() ? "one number" : size_text(wanted));
  if (wanted.size() == 1) {
    need = found.empty() ? "must be a vector: one column or one row"
                         : fmt::format("must have {} entries", wanted[0]);
  } else if (found.size() == 2 && found[0] == wanted[0]) {
    need = fmt::format("needs {} columns{}{}", wanted[1], array.columns.empty() ? "" : ": ",
                       columns_text(array));
  }
  if (flat && wanted.size() > 2) need += "; a table tells only the first size, so give --size";
  return fmt::format("is {}, but it {}", shape_text(matrix), need);
}

void ProblemReader::find_inputs(const std::vector<Clause>& clauses, const Context& context,
                                int& place) {
  for (const Clause& clause : clauses) {
    if (settings_.inputs.empty()) return;
    if (clause.kind == Clause::Kind::branch) {
      std::optional<Int> holds;
      try {
        holds = builder_.as_known(builder_.of(clause.operands[0], context));
      } catch (const Error&) {
        continue;  // it needs later names, so its inputs give no sizes
      }
      find_inputs(holds != 0 ? clause.body : clause.otherwise, context, place);
    }
    for (std::size_t i = 0; clause.kind == Clause::Kind::input && i < clause.operands.size(); ++i) {
      const Syntax& declaration = clause.operands[i];
      for (const UserArray& given : settings_.inputs) {
        const auto& [called, at] = given.array;
        if (called.empty() ? at != place : called != head_of(declaration).text) continue;
        input_files_.push_back({&given, &declaration, clause.word.empty()});
      }
      ++place;
    }
  }
}

void ProblemReader::settle_options(const std::vector<Clause>& clauses) {
  const std::string& called = problem_.name;
  std::vector<std::string> types = words_of(clauses, Clause::Kind::type, type_names, builder_);
  if (types.empty()) types = {"real"};
  const auto takes = [&](int parts) { return contains(types, type_names[parts - 1]); };
  may_be_complex_ = takes(2);
  problem_.parts = settings_.parts.value_or(types.front() == "real" ? 1 : 2);
  // A borrower compares the types array by array.
  if (!takes(problem_.parts) && borrower_ != nullptr) problem_.parts = takes(1) ? 1 : 2;
  if (!takes(problem_.parts)) {
    throw option_error("{} takes {} numbers; leave out --type {}", called, types.front(),
                       type_names[problem_.parts - 1]);
  }
  for (const InputFile& file : input_files_) {
    if (!file.follows_type || file.given->matrix->parts == 1 || !may_be_complex_) continue;
    if (settings_.parts == 1) {
      throw option_error("{} holds complex numbers; leave out --type real", file.given->file);
    }
    problem_.parts = 2;
  }

  const std::vector<std::string> transposes =
      words_of(clauses, Clause::Kind::transposes, std::span(transpose_names).subspan(1), builder_);
  const std::string asked = to_text(settings_.transpose);
  if (settings_.transpose != Transpose::none && !contains(transposes, asked)) {
    throw option_error(
        "{} has no --transpose {}; {}", called, asked,
        transposes.empty() ? "leave it out" : "it takes --transpose " + transposes[0]);
  }
}

// A later statement replaces an earlier one, so a default can be refined once the sizes are known.
void ProblemReader::settle_block(Int preset, Context& context) {
  const bool single = settings_.mapping == Mapping::cyclic;
  if (single && settings_.block.value_or(1) != 1) {
    throw option_error(
        "--mapping cyclic deals out single numbers; for blocks, use --mapping block-cyclic");
  }
  problem_.block =
      settings_.block.value_or(single ? 1 : std::clamp<Int>(preset, 1, most_block_edge));
  problem_.has_blocks = true;
  context = context.with("block", builder_.integer(problem_.block));
}

// The size n is read from the file of an input such as A[n, k], but not from that of x[2 * n].
std::optional<Int> ProblemReader::size_in_files(const std::string& name) {
  std::optional<Int> size;
  std::string first;  // how the file that gave it is described
  std::string first_dimension;
  for (const auto& [given, declaration, follows_type] : input_files_) {
    const std::span<const Syntax> declared = indices_in(*declaration);
    const std::vector<Int> extents = extents_in(*given->matrix, declared.size());
    const std::string& array = head_of(*declaration).text;
    const std::string own =
        fmt::format("{} ({}) is {}", array, given->file, shape_text(*given->matrix));
    for (std::size_t i = 0; i < extents.size(); ++i) {
      if (declared[i].kind != Syntax::Kind::name || declared[i].text != name) continue;
      const std::string dimension = dimension_name(i, declared.size());
      if (size && size != extents[i]) {
        const std::string need = first == own && extents.size() == 2
                                     ? "it must be square"
                                     : fmt::format("{} needs as many {} as {}, {}", array,
                                                   dimension, first_dimension, *size);
        builder_.fail(
            declared[i].position,
            fmt::format("{}, but {}", first == own ? own : listed({first, own}, "and"), need));
      }
      size = extents[i];
      first = own;
      first_dimension = fmt::format("{} has {}", array, dimension);
    }
  }
  if (size > most_extent) {
    throw option_error("{}, and an extent may be at most {}", first, most_extent);
  }
  return size;
}

void ProblemReader::declare_sizes(const Clause& clause, Context& context) {
  const std::vector<Int>& typed = settings_.size;
  for (std::size_t i = 0; i < clause.operands.size(); i += 2) {
    const std::string& called = clause.operands[i].text;
    const Int preset = builder_.as_known(builder_.of(clause.operands[i + 1], context));
    const std::size_t place = problem_.size.named.size();
    const Int size =
        size_in_files(called).value_or(typed.empty() ? std::clamp<Int>(preset, 1, most_extent)
                                                     : typed[std::min(place, typed.size() - 1)]);
    problem_.size.named.emplace_back(called, size);
    name(context, clause.operands[i], builder_.integer(size));
  }
}

// --size 8 sets every size to 8. A problem with one size also takes 8x8x8, as older scripts give
// it, but no further number that differs from the m, k or n of its report.
void ProblemReader::check_typed_size() {
  const std::vector<Int>& typed = settings_.size;
  const auto& named = problem_.size.named;
  if (typed.empty()) return;
  if (named.empty()) throw option_error("{} has no size to set; leave out --size", problem_.name);
  const bool alike = std::count(typed.begin(), typed.end(), typed[0]) == std::ssize(typed);
  bool fits = typed.size() == 1 || typed.size() >= named.size();
  for (std::size_t i = named.size(); i < typed.size() && fits; ++i) {
    fits = i < problem_.size.classic.size() && (alike || typed[i] == problem_.size.classic[i]);
  }
  std::string form;
  std::vector<Int> meant;
  for (const auto& size : named) {
    form += form.empty() ? "" : "x";
    for (const unsigned char letter : size.first) form += static_cast<char>(std::toupper(letter));
    meant.push_back(typed[std::min(meant.size(), typed.size() - 1)]);
  }
  if (!fits) {
    throw option_error("--size {}: expected N{}, for {}", size_text(typed),
                       named.size() > 1 ? " or " + form : ", such as 768", problem_.name);
  }
  if (size_text(meant) != problem_.size.text()) {
    throw option_error("--size is {}, and the files make a size of {}; leave out --size",
                       size_text(meant), problem_.size.text());
  }
}

void ProblemReader::check_files() {
  std::set<int> fed;
  for (const UserArray& given : settings_.inputs) {
    const int number = problem_.variable_for(given.array, Variable::Role::input);
    if (fed.insert(number).second) continue;
    throw option_error("the input {} is given twice; give it once", problem_.variable(number).name);
  }
  std::vector<std::string> missing;
  const std::vector<int> inputs = problem_.variables(Variable::Role::input);
  for (const int number : inputs) {
    if (!fed.contains(number)) missing.push_back(problem_.variable(number).name);
  }
  if (!fed.empty() && !missing.empty()) {
    throw option_error("there is no file for {}; give {} to have the inputs generated",
                       listed(missing, "and"),
                       inputs.size() == 2 ? "both --a and --b, or neither"
                                          : "--in NAME=FILE for every input, or for none");
  }
  for (const UserArray& given : settings_.inputs) {
    const Variable& array =
        problem_.variable(problem_.variable_for(given.array, Variable::Role::input));
    const auto named = by_column_names(given, array);
    if (named->parts > array.parts) {
      throw option_error("{} holds complex numbers, and {} takes real ones", given.file,
                         problem_.name);
    }
    if (const auto mismatch = shape_mismatch(*named, array)) {
      builder_.fail(array.position, fmt::format("{} ({}) {}", array.name, given.file, *mismatch));
    }
  }
}

}  // namespace ringsim
