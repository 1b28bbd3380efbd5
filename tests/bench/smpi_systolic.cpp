// The systolic product as an MPI program, for SimGrid's SMPI: smpi_systolic SIZE data|timing.
//
// Each of the p ranks holds SIZE / p columns of A, B and C. In each step it multiplies its columns
// of A by one square of its columns of B, and passes them on. As in ringsim, the operands are small
// random integers, and the result is tested with a random vector. Rank 0 prints a line of JSON.
//
// Only the benchmark installs SimGrid. Without it, the linter sees an empty file.
#if __has_include(<smpi/mpi.h>)
#include <dlfcn.h>
#include <smpi/mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

namespace {

using Sgemm = void (*)(int order, int transpose_a, int transpose_b, int m, int n, int k,
                       float alpha, const float* a, int a_pitch, const float* b, int b_pitch,
                       float beta, float* c, int c_pitch);
constexpr int column_major = 102;
constexpr int no_transpose = 111;

struct Ring {
  int rank = 0;
  int ranks = 0;
  int size = 0;  // of the matrices

  [[nodiscard]] int columns() const { return size / ranks; }
  [[nodiscard]] std::size_t words() const { return static_cast<std::size_t>(size) * columns(); }
};

// From -8 to 7.
std::vector<float> random_integers(std::size_t count, std::uint64_t seed) {
  std::vector<float> values(count);
  for (float& value : values) {
    seed = (seed * 6364136223846793005U) + 1442695040888963407U;
    value = static_cast<float>(static_cast<int>(seed >> 60U) - 8);
  }
  return values;
}

// Calls multiply(columns of A, their first column's number) for those of every rank.
template <class Multiply>
void go_round(const Ring& ring, float* a, float* spare, const Multiply& multiply) {
  const auto words = static_cast<int>(ring.words());
  for (int step = 0; step < ring.ranks; ++step) {
    if (step > 0) {
      MPI_Sendrecv(a, words, MPI_FLOAT, (ring.rank + ring.ranks - 1) % ring.ranks, 0, spare, words,
                   MPI_FLOAT, (ring.rank + 1) % ring.ranks, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
      std::swap(a, spare);
    }
    multiply(a, (ring.rank + step) % ring.ranks * ring.columns());
    smpi_execute_flops(2.0 * words * ring.columns());
  }
}

// The row vector times each column of the matrix. Doubles hold these sums exactly.
template <class Number>
std::vector<double> times(const std::vector<Number>& row, const std::vector<float>& matrix) {
  std::vector<double> sums(matrix.size() / row.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    for (std::size_t j = 0; j < sums.size(); ++j) {
      sums[j] += static_cast<double>(row[i]) * matrix[(j * row.size()) + i];
    }
  }
  return sums;
}

// Returns whether this rank's columns of C are right: u C = (u A) B.
bool multiply_data(const Ring& ring, Sgemm sgemm) {
  std::vector<float> a = random_integers(ring.words(), 2 * ring.rank + 1);
  const std::vector<float> b = random_integers(ring.words(), 2 * ring.rank + 2);
  std::vector<float> c(ring.words());
  std::vector<float> spare(ring.words());
  std::vector<float> u = random_integers(ring.size, 0);
  for (float& weight : u) weight += 9;
  const std::vector<double> own = times(u, a);
  std::vector<double> ua(ring.size);
  MPI_Gather(own.data(), ring.columns(), MPI_DOUBLE, ua.data(), ring.columns(), MPI_DOUBLE, 0,
             MPI_COMM_WORLD);
  MPI_Bcast(ua.data(), ring.size, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  go_round(ring, a.data(), spare.data(), [&](const float* columns, int first) {
    sgemm(column_major, no_transpose, no_transpose, ring.size, ring.columns(), ring.columns(), 1,
          columns, ring.size, &b[first], ring.size, 1, c.data(), ring.size);
  });
  return times(u, c) == times(ua, b);
}

// SMPI neither copies nor keeps what lies in its shared memory.
void multiply_nothing(const Ring& ring) {
  auto* a = static_cast<float*>(SMPI_SHARED_MALLOC(2 * ring.words() * sizeof(float)));
  go_round(ring, a, a + ring.words(), [](const float* /*columns*/, int /*first*/) {});
  SMPI_SHARED_FREE(a);
}

// SimGrid is linked with a slow CBLAS, whose cblas_sgemm would win. So OpenBLAS's is asked for.
void run_with_data(const Ring& ring) {
  void* sgemm = dlsym(dlopen("libopenblas.so.0", RTLD_NOW | RTLD_DEEPBIND), "cblas_sgemm");
  Dl_info home{};
  dladdr(sgemm, &home);
  const int right = multiply_data(ring, reinterpret_cast<Sgemm>(sgemm)) ? 1 : 0;
  int ranks_right = 0;
  MPI_Reduce(&right, &ranks_right, 1, MPI_INT, MPI_SUM, 0, MPI_COMM_WORLD);
  if (ring.rank != 0) return;
  std::printf("{\"ranks_right\": %d, \"sgemm_from\": \"%s\"}\n", ranks_right, home.dli_fname);
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const std::span<char*> arguments(argv, argc);
  Ring ring{.size = std::stoi(arguments[1])};
  MPI_Comm_rank(MPI_COMM_WORLD, &ring.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ring.ranks);
  if (std::string(arguments[2]) == "data") {
    run_with_data(ring);
  } else {
    multiply_nothing(ring);
    if (ring.rank == 0) std::printf("{\"seconds\": %g}\n", MPI_Wtime());
  }
  MPI_Finalize();
}
#endif
