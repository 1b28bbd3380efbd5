// Unpacks deflated data with zlib. Neither libarchive nor matio compares their checksums.
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

#include "sim/io/packed/source.hpp"

#define ZLIB(name) RINGSIM_FUNCTION(RINGSIM_ZLIB, name)

namespace ringsim::io {
namespace {

// One stream at the start of some bytes, with gzip's frame or zlib's.
class Inflater {
 public:
  Inflater(std::string_view bytes, const Source& source) : rest_(bytes), source_(source) {
    constexpr int either_frame = 32 + MAX_WBITS;
    if (ZLIB(inflateInit2_)(&stream_, either_frame, ZLIB_VERSION, sizeof stream_) != Z_OK) {
      throw source.error("zlib cannot be started");
    }
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { end_(&stream_); }

  // Fills the chunk as far as it can. It gives 0 at the end of the stream or of the bytes.
  std::size_t read(std::vector<char>& chunk) {
    stream_.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream_.avail_out = static_cast<uInt>(chunk.size());
    while (stream_.avail_out > 0 && status_ == Z_OK) {
      const std::size_t offered = std::min(rest_.size(), chunk.size());
      stream_.next_in = reinterpret_cast<const Bytef*>(rest_.data());
      stream_.avail_in = static_cast<uInt>(offered);
      status_ = inflate_(&stream_, Z_NO_FLUSH);
      rest_.remove_prefix(offered - stream_.avail_in);
    }
    if (status_ != Z_OK && status_ != Z_BUF_ERROR && !ended()) throw source_.damaged(stream_.msg);
    return chunk.size() - stream_.avail_out;
  }

  // Whether the checksum was reached, and so was right.
  [[nodiscard]] bool ended() const { return status_ == Z_STREAM_END; }

  // Moves to the stream after this one, unless only zeros follow.
  bool next_stream() {
    if (!ended()) throw source_.damaged(nullptr);
    if (rest_.find_first_not_of('\0') == std::string_view::npos) return false;
    status_ = ZLIB(inflateReset)(&stream_);
    return true;
  }

 private:
  std::string_view rest_;
  const Source& source_;
  decltype(&inflate) inflate_ = ZLIB(inflate);
  decltype(&inflateEnd) end_ = ZLIB(inflateEnd);
  z_stream stream_{};
  int status_ = Z_OK;
};

}  // namespace

void gunzip(Source& source, const Inspect& inspect) {
  Inflater inflater(source.bytes, source);
  const auto read = [&](std::vector<char>& chunk) {
    std::size_t got = inflater.read(chunk);
    while (got == 0 && inflater.next_stream()) got = inflater.read(chunk);
    return got;
  };
  source.gather(read, 0, inspect);
}

bool confirm_checksum(std::string_view deflated, const Source& source) {
  Inflater inflater(deflated, source);
  std::vector<char> chunk(unpacking_chunk);
  while (inflater.read(chunk) > 0) continue;
  return inflater.ended();
}

}  // namespace ringsim::io
