// Reads a problem file for one machine and one user's settings, and then the layout that a kernel
// asks for. The file is parsed into clauses, which are then gone through from the top: they settle
// the sizes, declare the arrays, and add their formulas to one graph. A layout's clauses wait until
// a kernel names it. docs/problems.md defines the language.
#pragma once

#include <functional>
#include <list>
#include <set>

#include "isa/parser/parse_cache.hpp"
#include "sim/model/machine/machine.hpp"
#include "sim/task/formula/formula_builder.hpp"
#include "sim/task/problem/clause.hpp"
#include "sim/task/problem/layout.hpp"

namespace ringsim {

// The file NAME.layout beside the kernel, if there is one.
using FindLayout = std::function<std::optional<SourceFile>(const std::string& name)>;

// The file of the problem that the file `from` names. Throws if there is none.
using FindProblem = std::function<SourceFile(const std::string& name, const std::string& from)>;

// Errors have their place in the file, but for those whose topic is an option or `unsuited`.
class ProblemReader {
 public:
  ProblemReader(const std::string& name, const SourceFile& source, const Machine& machine,
                const Settings& settings, FindProblem find_problem,
                ParseCache<std::vector<Clause>>& cache, const ProblemReader* borrower = nullptr);
  ProblemReader(const ProblemReader&) = delete;  // functions point into its clauses

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] std::vector<std::string> layout_names() const;

  // For a kernel's statement `layout NAME arguments`.
  Layout layout(const std::string& called, std::span<const Int> arguments, const FindLayout& find);

 private:
  using Context = formula::Context;
  using Visit = std::function<void(const Clause& clause, Context& context)>;

  // A clause with the names that it sees.
  struct Deferred {
    const Clause* clause = nullptr;
    Context context;
  };

  // reader.cpp
  const std::vector<Clause>& parsed(const SourceFile& source);
  // Does the clauses that may stand anywhere, and hands the others to `visit`.
  void walk(const std::vector<Clause>& clauses, Context& context, const Visit& visit);
  void name(Context& context, const Syntax& name, formula::Value value);
  void problem_clause(const Clause& clause, Context& context);
  void declare_parameters(const Clause& clause, Context& context);
  void declare_arrays(const Clause& clause, Context& context);
  int array_named(const Syntax& name, const Context& context);
  void define(const Clause& clause, const Context& context);
  void finish(const Context& context);
  void fill_classic_sizes(const Context& context);
  double flops_at(const Sizes& sizes);

  // sizes.cpp
  struct InputFile {
    const UserArray* given = nullptr;
    const Syntax* declaration = nullptr;
    bool follows_type = true;
  };
  // The user's files with their declarations, as far as those can be found before any size is.
  void find_inputs(const std::vector<Clause>& clauses, const Context& context, int& place);
  void settle_options(const std::vector<Clause>& clauses);
  void settle_block(Int preset, Context& context);
  std::optional<Int> size_in_files(const std::string& name);
  void declare_sizes(const Clause& clause, Context& context);
  void check_typed_size();
  void check_files();

  // borrowing.cpp
  // A `place` line, with the other problem and the settings that it is read for.
  struct Loan {
    const Clause* clause = nullptr;
    SourceFile file;
    Settings settings;
    std::unique_ptr<ProblemReader> lender;
    std::vector<std::pair<int, int>> arrays;  // a variable of this problem, and the lender's
  };
  void open_loan(const Clause& clause, Context& context);
  void read_lender(Loan& loan);
  void pair_arrays(Loan& loan);
  void settle_loan(Loan& loan);
  void borrow(const Loan& loan, const Layout& lent, Layout& layout);

  // layouts.cpp
  [[nodiscard]] bool has_layout(const std::string& called) const;
  Deferred own_layout(const std::string& called, const FindLayout& find);
  void read_layout(Deferred block, std::span<const Int> arguments, Layout& layout);
  void add_placement(Placement placement, Layout& layout);
  void layout_clause(const Clause& clause, Context& context, Layout& layout);
  void hold(const Clause& clause, const Context& context, Layout& layout);
  Placement placed(const Clause& clause, const Context& context, int variable);
  void finish_layout(Position position, Layout& layout);

  const Machine& machine_;
  const Settings& settings_;
  FindProblem find_problem_;
  ParseCache<std::vector<Clause>>& cache_;
  const ProblemReader* borrower_;  // whose `place` line names this problem, or null
  std::shared_ptr<ProblemFormulas> formulas_ = std::make_shared<ProblemFormulas>();
  formula::FormulaBuilder builder_{*formulas_};
  std::vector<std::shared_ptr<const std::vector<Clause>>> files_;
  Problem problem_;

  bool may_be_complex_ = false;
  bool open_ = false;
  bool block_is_settled_ = false;  // a `place` line can no longer change it
  std::vector<InputFile> input_files_;
  formula::Scope built_in_;  // the names that the file starts with
  Context whole_;            // and those that it ends with
  std::vector<Deferred> layouts_;
  std::list<Loan> loans_;
  Deferred flops_;
};

// The name in `x`, `x[n]` or `x[i, j]`, and what stands in its brackets.
const Syntax& head_of(const Syntax& syntax);
std::span<const Syntax> indices_in(const Syntax& syntax);

// Why a user's matrix cannot stand for the array, if it cannot: "has 3 columns, and must have 4".
// A vector may be a row or a column, and the indices after the first may run across in one row.
std::optional<std::string> shape_mismatch(const Matrix& matrix, const Variable& array);

}  // namespace ringsim
