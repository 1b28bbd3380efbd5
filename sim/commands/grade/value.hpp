// A value of lesson.json, which knows its path for messages.
#pragma once

#include <nlohmann/json.hpp>

#include "isa/base/strings.hpp"
#include "sim/commands/report/json.hpp"

namespace ringsim::grading {

using Words = std::vector<std::string>;

class Value {
 public:
  Value(const Json& json, const std::string& file, std::string path)
      : json_(json), file_(file), path_(std::move(path)) {}

  [[nodiscard]] const Json& json() const { return json_; }

  [[noreturn]] void fail(std::string_view cause) const {
    throw input_error("{}: {}{}{}", file_, path_, path_.empty() ? "" : ": ", cause).in_file(file_);
  }

  void expect(bool holds, std::string_view wanted) const {
    if (!holds) fail(fmt::format("expected {}", wanted));
  }

  [[nodiscard]] std::vector<std::pair<std::string, Value>> members() const {
    expect(json_.is_object(), "an object in braces");
    std::vector<std::pair<std::string, Value>> all;
    for (const auto& item : json_.items()) all.emplace_back(item.key(), at(item.key()));
    return all;
  }

  void allow_keys(const Words& known) const {
    for (const auto& member : members()) one_of(member.first, known, "key");
  }

  void one_of(const std::string& word, const Words& known, std::string_view what) const {
    if (contains(known, word)) return;
    const std::string hint = did_you_mean(word, known);
    fail(fmt::format("unknown {} '{}'{}", what, word,
                     hint.empty() ? "; it must be " + listed(known) : hint));
  }

  [[nodiscard]] bool has(const std::string& key) const { return json_.contains(key); }

  [[nodiscard]] Value at(const std::string& key) const {
    if (!has(key)) fail(fmt::format("key '{}' is missing", key));
    return {json_.at(key), file_, path_.empty() ? key : path_ + "." + key};
  }

  [[nodiscard]] std::vector<Value> items() const {
    expect(json_.is_array(), "a list in brackets");
    std::vector<Value> all;
    for (const Json& item : json_) {
      all.emplace_back(item, file_, fmt::format("{}[{}]", path_, all.size()));
    }
    return all;
  }

  [[nodiscard]] std::string text() const {
    expect(json_.is_string(), "a text in quotes");
    return json_;
  }

  [[nodiscard]] Words texts() const {
    Words all;
    for (const Value& item : items()) all.push_back(item.text());
    return all;
  }

  // As it would be typed on the command line.
  [[nodiscard]] std::string typed() const {
    return json_.is_number() || json_.is_boolean() ? json_.dump() : text();
  }

 private:
  const Json& json_;
  const std::string& file_;
  std::string path_;
};

}  // namespace ringsim::grading
