// Shares passes over large arrays among the host's threads.
#pragma once

#include <algorithm>

#include "isa/base/host.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// Cuts 0..count into one stretch for each thread, and calls work(thread, first, end) for them.
template <class Work>
void share_out(Int count, const Host& host, const Work& work) {
  const Int threads = std::clamp<Int>(count, 1, host.threads);
  host.parallel(static_cast<int>(threads), [&](int thread) {
    work(thread, count * thread / threads, count * (thread + 1) / threads);
  });
}

// Most of the time goes into the first touch of each page, so the threads share that.
template <class Number>
std::vector<Number> zeros(Int count, const Host& host) {
  constexpr Int page = 4096 / sizeof(Number);
  constexpr Int huge = huge_page / sizeof(Number);
  std::vector<Number> values;
  reserve_large(values,
                count < huge ? count : count + huge);  // so that the end is in a huge page too
  if (host.threads > 1 && count >= huge) {
    share_out(count / page, host, [room = values.data()](int, Int first, Int end) {
      for (Int i = first; i < end; ++i) room[i * page] = 0;
    });
  }
  values.resize(count);
  return values;
}

inline Matrix zero_matrix(Int rows, Int columns, int parts, const Host& host) {
  Matrix matrix(0, columns, parts);
  matrix.rows = rows;
  matrix.values = zeros<float>(rows * columns * parts, host);
  return matrix;
}

}  // namespace ringsim
