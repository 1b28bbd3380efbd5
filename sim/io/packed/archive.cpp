// Unpacks compressed files and archives in memory, with libarchive.
#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <filesystem>
#include <memory>

#include "sim/io/host_memory.hpp"
#include "sim/io/matrix_file.hpp"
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
  explicit ArchivePass(const Source& source) : source_(source) {
    for (const auto support :
         {LIBARCHIVE(read_support_filter_gzip), LIBARCHIVE(read_support_filter_xz),
          LIBARCHIVE(read_support_filter_bzip2), LIBARCHIVE(read_support_filter_zstd),
          LIBARCHIVE(read_support_format_zip), LIBARCHIVE(read_support_format_tar),
          LIBARCHIVE(read_support_format_raw)}) {
      support(archive_.get());
    }
    const std::string& bytes = source.bytes;
    if (LIBARCHIVE(read_open_memory)(archive_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) {
      throw damaged();
    }
  }

  // Moves to the next regular file, and gives its name.
  std::optional<std::string> next() {
    const Utf8Names names;
    do {
      const int status = LIBARCHIVE(read_next_header)(archive_.get(), &entry_);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status < ARCHIVE_WARN) throw damaged();
      check_size(LIBARCHIVE(filter_bytes)(archive_.get(), 0) + LIBARCHIVE(entry_size)(entry_));
    } while (LIBARCHIVE(entry_filetype)(entry_) != AE_IFREG);
    const char* name = LIBARCHIVE(entry_pathname)(entry_);
    return name == nullptr ? "?" : name;
  }

  [[nodiscard]] bool is_only_compressed() const {
    return LIBARCHIVE(format)(archive_.get()) == ARCHIVE_FORMAT_RAW;
  }

  std::string contents(const std::function<void(std::string_view start)>& inspect) {
    const auto read_data = LIBARCHIVE(read_data);
    std::string bytes;
    std::vector<char> chunk(std::size_t{1} << 16);
    while (const auto got = read_data(archive_.get(), chunk.data(), chunk.size())) {
      if (got < 0) throw damaged();
      const Int size = std::ssize(bytes) + got;
      if (bytes.size() <= chunk.size() && size > std::ssize(chunk)) inspect(bytes);
      check_size(size);
      if (size > static_cast<Int>(bytes.capacity())) {
        const Int whole = LIBARCHIVE(entry_size)(entry_);
        const Int room = size > std::ssize(chunk) && whole >= size ? whole : 2 * size;
        require_host_memory(room, fmt::format("unpacking '{}'", source_.name));
        bytes.reserve(room);
      }
      bytes.append(chunk.data(), got);
    }
    return bytes;
  }

 private:
  void check_size(Int bytes) const {
    if (bytes <= most_matrix_file_bytes) return;
    throw source_.error("unpacked, it is larger than the limit of {}",
                        byte_size(most_matrix_file_bytes));
  }

  [[nodiscard]] Error damaged() const {
    const char* cause = LIBARCHIVE(error_string)(archive_.get());
    return source_.error("it cannot be unpacked: {}; download or save it again",
                         cause == nullptr ? "it is cut short" : trimmed(cause));
  }

  const Source& source_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{LIBARCHIVE(read_new)(),
                                                       LIBARCHIVE(read_free)};
  archive_entry* entry_ = nullptr;
};

// What macOS and authors put beside the data.
bool is_aside(const std::filesystem::path& path) {
  const std::string name = lower_case(path.filename().string());
  return name.starts_with('.') || name.starts_with("readme") || name.starts_with("licen");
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

void unpack(Source& source, const std::function<void(std::string_view start)>& inspect) {
  ArchivePass listing(source);
  std::vector<std::string> names;
  while (const auto name = listing.next()) {
    if (listing.is_only_compressed()) {
      source.bytes = listing.contents(inspect);
      return;
    }
    if (!is_aside(*name)) names.push_back(*name);
  }
  refuse_other_zips(names, source);
  const std::string& chosen = names[source.choose(names)];
  ArchivePass reading(source);
  while (reading.next().value_or(chosen) != chosen) continue;
  source.bytes = reading.contents(inspect);
}

}  // namespace ringsim::io
