// A program that has set a locale and a mode of arithmetic of its own, and then uses the library.
#include <cfenv>
#include <clocale>
#include <iostream>
#include <ringsim.hpp>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace {

void print_runs() {
  const auto bodies = ringsim::Simulation("nbody/systolic").machine("ring-4");
  std::cout << ringsim::Simulation(bodies).param("softening", "0.25").run().json();
  auto tiny = ringsim::Simulation("systolic").machine("ring-4").set("clock_mhz", "12.5");
  const ringsim::Run run = tiny.a(1, 1, {0x1p-70F}).b(1, 1, {0x1p-70F}).run();
  const ringsim::Values product = run.output("C");
  std::cout << run.json() << std::hex << __builtin_bit_cast(unsigned, product.entries[0].real());
}

}  // namespace

int main() {
  print_runs();
  std::cout << "\n--\n";
  if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) return 1;
  std::fesetround(FE_UPWARD);
#ifdef __SSE__
  _mm_setcsr(_mm_getcsr() | 0x8040U);  // subnormal results and operands are zero
#endif
  print_runs();
  return std::fegetround() == FE_UPWARD ? 0 : 1;
}
