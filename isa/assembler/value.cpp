#include "isa/assembler/value.hpp"

namespace ringsim {

Int View::words() const {
  Int product = 1;
  for (const Int extent : shape) product *= extent;
  return product;
}

Int View::row_words() const {
  Int product = 1;
  for (std::size_t i = 1; i < shape.size(); ++i) product *= shape[i];
  return product;
}

Expr View::rows() const { return changing_rows.value_or(Expr{shape.empty() ? 1 : shape.front()}); }

Scope with_name(const Scope& outer, std::string name, Value value, std::string_view library) {
  return std::make_shared<const Binding>(
      Binding{std::move(name), std::move(value), outer, outer ? outer->count + 1 : 1, library});
}

const Binding* find_name(const Scope& scope, std::string_view name) {
  const Binding* binding = scope.get();
  while (binding != nullptr && binding->name != name) binding = binding->outer.get();
  return binding;
}

std::optional<Int> list_size(const Value& value) {
  if (const auto* list = std::get_if<List>(&value)) return std::ssize(**list);
  if (const auto* list = std::get_if<Decimals>(&value)) return std::ssize(**list);
  return std::nullopt;
}

Value list_entry(const Value& list, Int position) {
  if (const auto* integers = std::get_if<List>(&list)) return Expr{(**integers)[position]};
  return (*std::get<Decimals>(list))[position];
}

void ListBuilder::add(const Value& number) {
  const auto* integer = std::get_if<Expr>(&number);
  if (integer != nullptr && decimals_.empty()) return integers_.push_back(integer->offset);
  decimals_.insert(decimals_.end(), integers_.begin(), integers_.end());
  integers_.clear();
  decimals_.push_back(integer != nullptr ? static_cast<double>(integer->offset)
                                         : std::get<double>(number));
}

Value ListBuilder::list() {
  return decimals_.empty() ? list_value(std::move(integers_)) : list_value(std::move(decimals_));
}

Value to_value(const Constant& constant) {
  if (const auto* integer = std::get_if<Int>(&constant)) return Expr{*integer};
  if (const auto* decimal = std::get_if<double>(&constant)) return *decimal;
  if (const auto* text = std::get_if<std::string>(&constant)) return *text;
  if (const auto* list = std::get_if<std::vector<double>>(&constant)) return list_value(*list);
  return list_value(std::get<std::vector<Int>>(constant));
}

std::optional<Constant> to_constant(const Value& value) {
  if (const auto* expr = std::get_if<Expr>(&value); expr != nullptr && expr->constant()) {
    return expr->offset;
  }
  if (const auto* decimal = std::get_if<double>(&value)) return *decimal;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* list = std::get_if<List>(&value)) return **list;
  if (const auto* list = std::get_if<Decimals>(&value)) return **list;
  return std::nullopt;
}

std::string describe(const Value& value) {
  if (const auto* view = std::get_if<View>(&value)) return view->registers ? "registers" : "memory";
  if (std::holds_alternative<Expr>(value)) return "an integer";
  if (std::holds_alternative<double>(value) || std::holds_alternative<DecimalExpr>(value))
    return "a decimal number";
  if (std::holds_alternative<Decimals>(value)) return "a list of decimal numbers";
  if (std::holds_alternative<std::string>(value)) return "a text";
  if (std::holds_alternative<List>(value)) return "a list";
  return std::holds_alternative<Function>(value) ? "a function" : "a macro";
}

}  // namespace ringsim
