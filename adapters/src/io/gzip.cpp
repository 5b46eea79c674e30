#include "io/gzip.hpp"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

#include "platform/files.hpp"
#include "reparam/error.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Half of what a plain file may have, as a megabyte can unpack to this much.
constexpr std::size_t kMaxUnpacked = std::size_t{1} << 30;
constexpr int kGzipWindow = 16 + MAX_WBITS;  // So zlib is told to use gzip's header.

using Block = std::array<char, 1 << 16>;

/// Runs one step of zlib on the front of the input, which it takes off, and passes on what comes out.
template <class Step, class Sink>
int pump(z_stream& stream, std::string_view& input, Block& block, const Step& step, const Sink& sink) {
  const std::size_t offered = std::min(input.size(), block.size());
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = offered;
  stream.next_out = reinterpret_cast<Bytef*>(block.data());
  stream.avail_out = block.size();
  const int status = step(offered == input.size());
  if (status == Z_MEM_ERROR) throw std::bad_alloc();
  input.remove_prefix(offered - stream.avail_in);
  sink(std::string_view(block.data(), block.size() - stream.avail_out));
  return status;
}

/// A file may hold several members in a row, and be padded with zeros.
template <class Sink>
void unpack(std::string_view packed, const Sink& sink) {
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, &inflateEnd);
  const auto step = [&](bool /*last*/) { return inflate(&stream, Z_NO_FLUSH); };
  for (Block block{};;) {
    const int status = pump(stream, packed, block, step, sink);
    if (status == Z_OK) continue;
    if (status == Z_BUF_ERROR) throw Error("the file is truncated in the middle of its gzip data");
    if (status != Z_STREAM_END)
      throw Error(fmt::format("its gzip data are damaged ({})", stream.msg != nullptr ? stream.msg : "?"));
    if (packed.find_first_not_of('\0') == std::string_view::npos) return;
    if (!is_gzip(packed)) throw Error("other data follow the end of its gzip data");
    inflateReset(&stream);
  }
}

std::string gzip(std::string_view content) {
  constexpr int kMemoryLevel = 8;  // zlib's default.
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindow, kMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, &deflateEnd);
  const auto step = [&](bool last) { return deflate(&stream, last ? Z_FINISH : Z_NO_FLUSH); };
  std::string packed;
  const auto append = [&](std::string_view piece) { packed += piece; };
  for (Block block{}; pump(stream, content, block, step, append) != Z_STREAM_END;) continue;
  return packed;
}

}  // namespace

// The first pass only counts, so that a file past the limit takes no memory.
std::string gunzip(std::string_view packed) {
  std::size_t size = 0;
  unpack(packed, [&](std::string_view piece) {
    size += piece.size();
    if (size > kMaxUnpacked)
      throw Error(fmt::format("unpacked, the file is larger than the limit of {} GiB", kMaxUnpacked >> 30));
  });
  std::string content;
  content.reserve(size);
  unpack(packed, [&](std::string_view piece) { content += piece; });
  return content;
}

std::string packed_for(const std::filesystem::path& path, std::string content) {
  const std::string extension = upper_case(platform::to_text(path.extension()));
  return extension == ".GZ" || extension == ".STPZ" ? gzip(content) : std::move(content);
}

}  // namespace reparam::occt
