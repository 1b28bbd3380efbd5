// Unpacks compressed files and archives in memory, with libarchive.
#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <clocale>
#include <filesystem>
#include <map>
#include <memory>
#include <utility>

#include "sim/io/host_memory.hpp"
#include "sim/io/packed/source.hpp"

#define LIBARCHIVE(name) RINGSIM_FUNCTION(RINGSIM_LIBARCHIVE, archive_##name)

namespace ringsim::io {
namespace {

// libarchive gives only those names that the thread's locale can spell.
class Utf8Names {
 public:
  Utf8Names() = default;
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() {
    uselocale(before_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t before_ = uselocale(utf8_);
};

// One pass over the files in an archive. A file that is only compressed is an archive of one.
class ArchivePass {
 public:
  ArchivePass(Source& source, std::initializer_list<int (*)(archive*)> forms) : source_(source) {
    for (const auto support : forms) support(archive_.get());
    const std::string& bytes = source.bytes;
    if (LIBARCHIVE(read_open_memory)(archive_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) {
      throw damaged();
    }
  }

  // Moves to the next file, folder or link, and gives its name.
  std::optional<std::string> next_entry() {
    const Utf8Names names;
    const int status = LIBARCHIVE(read_next_header)(archive_.get(), &entry_);
    if (status == ARCHIVE_EOF) return std::nullopt;
    if (status < ARCHIVE_WARN) throw damaged();
    const char* name = LIBARCHIVE(entry_pathname)(entry_);
    return name == nullptr ? "?" : name;
  }

  [[nodiscard]] bool at_plain_file() const {
    return LIBARCHIVE(entry_filetype)(entry_) == AE_IFREG;
  }

  // The name of the earlier file to which this entry is a hard link.
  [[nodiscard]] std::optional<std::string> linked_file() const {
    const Utf8Names names;
    const char* name = LIBARCHIVE(entry_hardlink)(entry_);
    return name == nullptr ? std::nullopt : std::optional<std::string>(name);
  }

  // Moves to the next plain file or hard link, and gives its name.
  std::optional<std::string> next() {
    while (auto name = next_entry()) {
      source_.check_size(LIBARCHIVE(entry_size)(entry_));
      if (at_plain_file() || linked_file()) return name;
    }
    return std::nullopt;
  }

  std::string read(Int most_bytes) {
    if (!at_plain_file()) throw input_error("it is a link, and not a plain file");
    std::string bytes;
    std::vector<char> chunk(unpacking_chunk);
    while (const std::size_t got = fill(chunk)) {
      if (std::cmp_greater(bytes.size() + got, most_bytes)) {
        throw input_error("it is larger than the limit of {}", byte_size(most_bytes));
      }
      bytes.append(chunk.data(), got);
    }
    return bytes;
  }

  // The source becomes the current file, which ends the pass.
  void extract(const Inspect& inspect) {
    const auto read = [&](std::vector<char>& chunk) { return fill(chunk); };
    source_.gather(read, LIBARCHIVE(entry_size)(entry_), inspect);
  }

 private:
  // Gives the length of the current file's next piece, which is 0 at its end.
  std::size_t fill(std::vector<char>& chunk) {
    const auto got = read_data_(archive_.get(), chunk.data(), chunk.size());
    if (got < 0) throw damaged();
    return static_cast<std::size_t>(got);
  }

  [[nodiscard]] Error damaged() const {
    return source_.damaged(LIBARCHIVE(error_string)(archive_.get()));
  }

  Source& source_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{LIBARCHIVE(read_new)(),
                                                       LIBARCHIVE(read_free)};
  decltype(&archive_read_data) read_data_ = LIBARCHIVE(read_data);
  archive_entry* entry_ = nullptr;
};

// Such as .git/HEAD, or what macOS and Jupyter put beside the data.
bool is_hidden_member(const std::filesystem::path& path) {
  return std::any_of(path.begin(), path.end(), [](const std::filesystem::path& part) {
    return part == "__MACOSX" || (part.string().starts_with('.') && part != "." && part != "..");
  });
}

// README.md is for people, and readme_values.npy is not.
bool is_prose_member(const std::filesystem::path& path) {
  const std::string name = lower_case(path.filename().string());
  constexpr std::array of_arrays{".npy", ".npz", ".mat", ".mtx", ".csv", ".tsv", ".dat"};
  const auto has = [&](const char* extension) { return name.find(extension) != std::string::npos; };
  return (name.starts_with("readme") || name.starts_with("licen")) &&
         std::none_of(of_arrays.begin(), of_arrays.end(), has);
}

// The files to choose from. Any other can be had by its full name.
std::vector<std::string> likely_members(const std::vector<std::string>& all, const Source& source) {
  const std::string wanted = source.wanted.substr(0, source.wanted.find(':'));
  std::vector<std::string> likely;
  std::vector<std::string> in_hidden_folders;
  for (const std::string& name : all) {
    const std::filesystem::path path = name;
    if (name == wanted) return {name};
    if (is_prose_member(path) || is_hidden_member(path.filename())) continue;
    (is_hidden_member(path) ? in_hidden_folders : likely).push_back(name);
  }
  // The archive may have been made of a folder such as .cache/data.
  return likely.empty() ? in_hidden_folders : likely;
}

void refuse_other_zips(const std::vector<std::string>& names, const Source& source) {
  const auto has = [&](const char* name) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  if (has("[Content_Types].xml") || has("xl/workbook.xml") || has("mimetype") ||
      has("Index/Document.iwa")) {
    throw source.error("this is a workbook, such as .xlsx or .ods; save the sheet as CSV");
  }
  if (has("format.npy") && has("shape.npy") && has("data.npy")) {
    throw source.error(
        "this is a sparse matrix of SciPy's save_npz; save it with scipy.io.mmwrite");
  }
}

}  // namespace

void decompress(Source& source, const Inspect& inspect) {
  ArchivePass pass(source,
                   {LIBARCHIVE(read_support_filter_xz), LIBARCHIVE(read_support_filter_bzip2),
                    LIBARCHIVE(read_support_filter_zstd), LIBARCHIVE(read_support_format_raw),
                    LIBARCHIVE(read_support_format_empty)});
  if (!pass.next()) throw source.error("there is no array of numbers in it");
  pass.extract(inspect);
}

// The table at the end of the file is asked for, so that a download that was cut short is noticed.
void each_zip_member(Source& source, const VisitFile& visit) {
  constexpr std::string_view no_members = "PK\x05\x06";
  if (source.bytes.starts_with(no_members)) return;
  ArchivePass pass(source, {LIBARCHIVE(read_support_format_zip_seekable)});
  while (const auto name = pass.next_entry()) {
    visit(*name, [&](Int most_bytes) { return pass.read(most_bytes); });
  }
}

void take_member(Source& source, const Inspect& inspect) {
  const auto forms = {LIBARCHIVE(read_support_format_zip), LIBARCHIVE(read_support_format_tar)};
  std::vector<std::string> names;
  std::map<std::string, Int> places;  // of the contents; `tar -r` appends new ones, which count
  Int place = 0;
  for (ArchivePass listing(source, forms); const auto name = listing.next(); ++place) {
    const auto linked = listing.linked_file();
    if (linked && !places.contains(*linked)) continue;  // it leads to no file
    if (!places.contains(*name)) names.push_back(*name);
    places[*name] = linked ? places.at(*linked) : place;
  }
  refuse_other_zips(names, source);
  names = likely_members(names, source);
  const Int chosen = places.at(names[source.choose(names)]);
  ArchivePass reading(source, forms);
  for (Int i = 0; i <= chosen; ++i) reading.next();
  reading.extract(inspect);
}

}  // namespace ringsim::io
