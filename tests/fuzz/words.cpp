// How libFuzzer changes a kernel or a problem file.
#include <algorithm>
#include <array>
#include <cctype>
#include <random>
#include <string>
#include <vector>

extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t most);

// Changed bytes seldom get past the parser. So most changes swap a word for another of the file's
// or for an extreme number.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(data, size);
  std::vector<std::string_view> words;
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  for (auto at = text.begin(); at != text.end();) {
    const auto start = std::find_if(at, text.end(), in_word);
    at = std::find_if_not(start, text.end(), in_word);
    if (start != at) words.emplace_back(start, at);
  }
  if (words.empty() || random() % 4 == 0) return LLVMFuzzerMutate(data, size, most);
  constexpr std::array numbers{"0",
                               "(-1)",
                               "129",
                               "65536",
                               "2147483648",
                               "4294967297",
                               "pow(2, 62)",
                               "9223372036854775807",
                               "(-9223372036854775807 - 1)",
                               "[]",
                               "0.5",
                               "inf",
                               "3e38",
                               "[0.5, 1]",
                               "node"};
  const std::string_view old = words[random() % words.size()];
  const std::string word(random() % 2 == 0 ? numbers[random() % numbers.size()]
                                           : words[random() % words.size()]);
  text.replace(old.data() - text.data(), old.size(), word);
  return text.copy(data, most);
}
