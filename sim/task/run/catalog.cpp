#include "sim/task/run/catalog.hpp"

#include "sim/task/builtin/builtin.hpp"

namespace ringsim {

std::vector<std::string> kernel_names() {
  std::vector<std::string> names = builtin_names("kernels/", ".ring");
  std::erase_if(names, [](const std::string& name) {
    return name.starts_with("lib/") || name.starts_with("examples/");
  });
  return names;
}

std::vector<std::string> example_names() {
  std::vector<std::string> names = builtin_names("kernels/", ".ring");
  std::erase_if(names, [](const std::string& name) { return !name.starts_with("examples/"); });
  return names;
}

std::vector<std::string> library_names() {
  std::vector<std::string> names = builtin_names("kernels/", "");
  std::erase_if(names, [](const std::string& name) { return !name.starts_with("lib/"); });
  return names;
}

std::vector<std::string> problem_names() {
  std::vector<std::string> names = builtin_names("kernels/", ".problem");
  for (std::string& name : names) name.erase(name.find('/'));
  return names;
}

std::vector<std::string> kernels_of(std::string_view problem) {
  std::vector<std::string> names = kernel_names();
  std::erase_if(names,
                [&](const std::string& name) { return name.substr(0, name.find('/')) != problem; });
  return names;
}

std::vector<std::string> default_kernels() { return {"systolic", "hyper-systolic", "cannon"}; }

std::vector<std::string> machine_names() {
  std::vector<std::string> names = builtin_names("configs/", ".json");
  std::erase_if(names, [](const std::string& name) { return name.ends_with(".schema"); });
  return names;
}

std::optional<Kernel> builtin_kernel(std::string_view name) {
  const bool bare = name.find('/') == std::string_view::npos;
  const std::string full = (bare ? "matmul/" : "") + std::string(name);
  auto source = builtin_include(full + ".ring");
  if (!source || full.starts_with("lib/")) return std::nullopt;
  return Kernel{full, *std::move(source)};
}

std::optional<SourceFile> builtin_problem(std::string_view name) {
  return builtin_include(fmt::format("{0}/{0}.problem", name));
}

std::optional<std::string_view> builtin_machine(std::string_view name) {
  if (name.ends_with(".schema")) return std::nullopt;
  return builtin_text(fmt::format("configs/{}.json", name));
}

std::optional<SourceFile> builtin_include(std::string_view path) {
  const auto text = builtin_text(fmt::format("kernels/{}", path));
  if (!text) return std::nullopt;
  return SourceFile{fmt::format("{}{}", builtin_prefix, path), std::string(*text)};
}

std::string short_name(std::string_view kernel) {
  constexpr std::string_view default_problem = "matmul/";
  const bool builtin = kernel.starts_with(default_problem) && builtin_kernel(kernel);
  return std::string(builtin ? kernel.substr(default_problem.size()) : kernel);
}

std::string summary_of(const SourceFile& source) {
  const std::string_view line = source_line(source, 1);
  return line.starts_with("# ") ? std::string(line.substr(2)) : "";
}

}  // namespace ringsim
