#include "sim/front/library/inside.hpp"

namespace ringsim::inline v1 {

double Answer::number(const std::string& path) const { return number_at(report, path); }

Call& Call::operand(const std::string& word) {
  operands_.push_back(word);
  return *this;
}

Call& Call::option(const std::string& name, const std::string& value) {
  options_.emplace_back(name, value);
  return *this;
}

Call& Call::text(const std::string& name, const std::string& text) {
  texts_[name] = text;
  return *this;
}

Call& Call::array(const std::string& name, const Values& values) {
  arrays_[name] = values;
  return *this;
}

Answer Call::run() const {
  LibraryFront front;
  front.texts = texts_;
  for (const auto& [name, values] : arrays_) front.arrays[name] = matrix_of(name, values);
  const auto given = front.arrays;
  Arguments arguments{operands_, {}};
  for (const auto& [name, value] : options_) arguments.options[name].push_back(value);

  Answer answer;
  answer.status = publicly([&] {
    const Command command = command_named(name_, commands());
    check_arguments(command, arguments);
    return command.run(arguments, front);
  });
  answer.report = std::move(front.printed);
  answer.remarks = std::move(front.remarks);
  for (auto& [name, text] : front.texts) {
    if (!texts_.contains(name) || texts_.at(name) != text) answer.texts[name] = std::move(text);
  }
  for (const auto& [name, matrix] : front.arrays) {
    if (!given.contains(name) || given.at(name) != matrix) answer.arrays[name] = values_of(*matrix);
  }
  return answer;
}

}  // namespace ringsim::inline v1
