// Part of vectors.cpp: works out a block's terms. Highway has no doubles on some targets, so
// these are plain loops, which the compiler turns into each target's vectors.

template <class Function>
HWY_INLINE void fill_column(const ColumnTerm& term, const TermColumn* HWY_RESTRICT columns,
                            double* HWY_RESTRICT result, int count, const Function& function) {
  const double* a = columns[term.a.column].data();
  const double* b = columns[term.b.column].data();
  const double* c = columns[term.c.column].data();
  const ColumnTerm constants = term;
  for (int i = 0; i < count; ++i) {
    result[i] = exact_or_unknown(
        function(a[i] + constants.a.offset, b[i] + constants.b.offset, c[i] + constants.c.offset));
  }
}

// Zero, unless an operand is unknown. A comparison alone would hide that.
HWY_INLINE double taint(double a, double b) { return 0 * (a + b); }

void evaluate_columns(const ColumnTerms& terms, const Passes& passes, TermColumn* columns) {
  const int count = (passes.count + column_step - 1) / column_step * column_step;
  int number = 0;
  for (const ColumnTerm& term : terms.list()) {
    double* result = columns[++number].data();
    const auto fill = [&](const auto& function) {
      fill_column(term, columns, result, count, function);
    };
    using D = double;
    switch (term.op) {
      case Operator::variable: {
        const D first = exact_or_unknown(static_cast<D>(passes.variables[term.number]));
        const int rise = term.number == passes.counter ? 1 : 0;
        for (int i = 0; i < count; ++i) result[i] = first + (i * rise);
        break;
      }
      case Operator::add: fill([](D a, D b, D) { return a + b; }); break;
      case Operator::subtract: fill([](D a, D b, D) { return a - b; }); break;
      case Operator::multiply: fill([](D a, D b, D) { return a * b; }); break;
      case Operator::divide: fill([](D a, D b, D) { return std::floor(a / b); }); break;
      case Operator::remainder:
        fill([](D a, D b, D) { return a - (b * std::floor(a / b)); });
        break;
      case Operator::minimum:
        fill([](D a, D b, D) { return (a < b ? a : b) + taint(a, b); });
        break;
      case Operator::maximum:
        fill([](D a, D b, D) { return (a < b ? b : a) + taint(a, b); });
        break;
      case Operator::less:
        fill([](D a, D b, D) { return (a < b ? 1.0 : 0.0) + taint(a, b); });
        break;
      case Operator::equal:
        fill([](D a, D b, D) { return (a == b ? 1.0 : 0.0) + taint(a, b); });
        break;
      case Operator::select:
        fill([](D a, D b, D c) { return (a != 0 ? b : c) + taint(a, a); });
        break;
      case Operator::index: fill([](D a, D b, D) { return a >= 0 && a < b ? a : unknown; }); break;
      case Operator::range:
        fill([](D a, D b, D c) { return a <= b && b <= c ? b - a : unknown; });
        break;
      case Operator::lookup: {
        // The index can be out of range here, on the side of a `select` that is not chosen.
        const std::vector<Int>& list = terms.expressions().lists[term.number];
        fill([&](D a, D, D) {
          const bool inside = a >= 0 && a < static_cast<D>(list.size());
          return inside ? static_cast<D>(list[static_cast<std::size_t>(a)]) : unknown;
        });
        break;
      }
    }
  }
}
