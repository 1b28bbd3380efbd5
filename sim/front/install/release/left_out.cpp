// Stands in for the functions that a release leaves out; see linking.py.
#include <cstdio>
#include <cstdlib>

extern "C" [[noreturn]] void ringsim_left_out() {
  std::fputs("ringsim: a library has called a function that this release leaves out\n", stderr);
  std::abort();
}
