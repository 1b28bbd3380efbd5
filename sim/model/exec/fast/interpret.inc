// Part of vectors.cpp: the portable way to run a block on a gang.

// The floats of an operand's first element, and how far on the next element's are.
struct Lanes {
  float* first;
  int step;
};

// d = function(a, b, c) on every lane of every element that the mask, if any, lets through.
template <int width, class Function>
HWY_INLINE void for_elements(int length, const float* mask, Lanes d, Lanes a, Lanes b, Lanes c,
                             const Function& function) {
  const hn::CappedTag<float, width> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const auto each = [&](const auto& store) HWY_ATTR {
    for (int element = 0; element < length; ++element) {
      HWY_UNROLL(4)
      for (int i = 0; i < width; i += lanes) {
        store(function(hn::Load(tag, a.first + i), hn::Load(tag, b.first + i),
                       hn::Load(tag, c.first + i)),
              i);
      }
      d.first += d.step;
      a.first += a.step;
      b.first += b.step;
      c.first += c.step;
    }
  };
  if (mask == nullptr) {
    each([&](auto value, int i) HWY_ATTR { hn::Store(value, tag, d.first + i); });
  } else {
    each([&](auto value, int i) HWY_ATTR {
      const auto old = hn::Load(tag, d.first + i);
      hn::Store(hn::IfVecThenElse(hn::Load(tag, mask + i), value, old), tag, d.first + i);
    });
  }
}

// The fast form, which is worth its own loop: no mask, b repeated, and the others runs.
template <int width, class Function>
HWY_INLINE void for_runs(int length, float* d, const float* a, const float* b, const float* c,
                         const Function& function) {
  const hn::CappedTag<float, width> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  // A copy cannot be what d overwrites, so it stays in the host's registers.
  HWY_ALIGN std::array<float, width> repeated;
  HWY_UNROLL(4)
  for (int i = 0; i < width; i += lanes) hn::Store(hn::Load(tag, b + i), tag, &repeated[i]);
  for (Int at = 0; at < Int{length} * width; at += width) {
    HWY_UNROLL(4)
    for (int i = 0; i < width; i += lanes) {
      hn::Store(function(hn::Load(tag, a + at + i), hn::Load(tag, &repeated[i]),
                         hn::Load(tag, c + at + i)),
                tag, d + at + i);
    }
  }
}

template <int width, class Function>
HWY_INLINE void apply_lanes(const Operation& operation, float* rows, Lanes d, Lanes a, Lanes b,
                            Lanes c, const Function& function) {
  if (operation.fast_form) {
    for_runs<width>(operation.length, d.first, a.first, b.first, c.first, function);
  } else {
    const float* mask = operation.mask < 0 ? nullptr : rows + (Int{operation.mask} * width);
    for_elements<width>(operation.length, mask, d, a, b, c, function);
  }
}

template <class Tag, class Vector>
HWY_INLINE Vector compared(Tag tag, Comparison comparison, Vector a, Vector b) {
  switch (comparison) {
    case Comparison::less: return hn::VecFromMask(tag, hn::Lt(a, b));
    case Comparison::less_equal: return hn::VecFromMask(tag, hn::Le(a, b));
    case Comparison::equal: return hn::VecFromMask(tag, hn::Eq(a, b));
    // Highway's Ne differs between targets when an operand is NaN.
    default: return hn::VecFromMask(tag, hn::Not(hn::Eq(a, b)));
  }
}

// The steps of instructions.def.
template <class V> HWY_INLINE V plus(V x, V y) { return hn::Add(x, y); }
template <class V> HWY_INLINE V minus(V x, V y) { return hn::Sub(x, y); }
template <class V> HWY_INLINE V times(V x, V y) { return hn::Mul(x, y); }
template <class V> HWY_INLINE V over(V x, V y) { return hn::Div(x, y); }
template <class V> HWY_INLINE V root(V x) { return hn::Sqrt(x); }
template <class V> HWY_INLINE V opposite(V x) { return hn::Neg(x); }

// Highway's Min differs between targets. So this picks the lesser both ways round, and joins the
// bits. That gives a NaN if either is one, and of two zeros the negative one.
template <class V>
HWY_INLINE V least(V x, V y) {
  return hn::Or(hn::IfThenElse(hn::Lt(x, y), x, y), hn::IfThenElse(hn::Lt(y, x), y, x));
}

template <int width>
HWY_INLINE void perform(const Operation& operation, float* rows, float* memory,
                        const Int* arguments) {
  const hn::CappedTag<float, width> tag;
  using V = decltype(hn::Zero(tag));
  const auto in_rows = [&](RegisterRun run) {
    return Lanes{rows + (Int{run.first} * width), run.step * width};
  };
  const auto in_memory = [&] {
    return Lanes{memory + ((arguments[operation.argument] + operation.offset) * width), width};
  };
  const auto of_one = [&](Lanes d, Lanes a, const auto& function) HWY_ATTR {
    apply_lanes<width>(operation, rows, d, a, a, a,
                       [&](V value, V, V) HWY_ATTR { return function(value); });
  };
  const auto of_three = [&](RegisterRun a, RegisterRun b, const auto& function) HWY_ATTR {
    apply_lanes<width>(operation, rows, in_rows(operation.d), in_rows(a), in_rows(b),
                       in_rows(operation.c), function);
  };
  // One for each arithmetic form. An operand that the form lacks is given as a.
  const auto multiply_add = [&](const auto& value)
                                HWY_ATTR { of_three(operation.a, operation.b, value); };
  const auto function = [&](const auto& value) HWY_ATTR {
    of_one(in_rows(operation.d), in_rows(operation.a), [&](V a) HWY_ATTR { return value(a, a, a); });
  };
  const auto choice = [&](const auto& value) HWY_ATTR {
    apply_lanes<width>(operation, rows, in_rows(operation.d), in_rows(operation.a),
                       in_rows(operation.b), in_rows(operation.a), value);
  };
  const auto same = [](V a) HWY_ATTR { return a; };

  switch (operation.opcode) {
#define ARITHMETIC(name, format, form, meaning, value)                      \
  case Opcode::name:                                                        \
    form([&](V a, [[maybe_unused]] V b, [[maybe_unused]] V c) HWY_ATTR {    \
      [[maybe_unused]] const V one = hn::Set(tag, 1);                       \
      return value;                                                         \
    });                                                                     \
    break;
#include "isa/instructions.def"
    case Opcode::node: of_one(in_rows(operation.d), in_rows(operation.a), same); break;
    case Opcode::load: of_one(in_rows(operation.d), in_memory(), same); break;
    case Opcode::store: of_one(in_memory(), in_rows(operation.a), same); break;
    case Opcode::set: {
      const hn::RebindToUnsigned<decltype(tag)> bits;
      const auto value = static_cast<std::uint32_t>(arguments[operation.argument]);
      of_one(in_rows(operation.d), in_rows(operation.d),
             [&](V) HWY_ATTR { return hn::BitCast(tag, hn::Set(bits, value)); });
      break;
    }
    case Opcode::where:
      of_three(operation.a, operation.b, [&](V a, V b, V outer) HWY_ATTR {
        return hn::And(outer, compared(tag, operation.comparison, a, b));
      });
      break;
    case Opcode::elsewhere:
      of_three(operation.d, operation.d,
               [](V inner, V, V outer) HWY_ATTR { return hn::AndNot(inner, outer); });
      break;
    case Opcode::shift:
    case Opcode::wait:
    case Opcode::endwhere: break;  // a block has no operations for these
  }
}

template <int width>
HWY_FLATTEN void interpret(const Block& block, float* rows, float* memory, const Int* arguments,
                           Int passes) {
  for (Int pass = 0; pass < passes; ++pass, arguments += block.arguments.size()) {
    for (const Operation& operation : block.operations) {
      perform<width>(operation, rows, memory, arguments);
    }
  }
}
