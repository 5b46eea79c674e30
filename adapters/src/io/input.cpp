#include "io/input.hpp"

#include <fmt/core.h>

#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>
#include <array>
#include <cerrno>
#include <cstdio>

#include "io/gzip.hpp"
#include "platform/files.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/report.hpp"
#include "say.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// A file is held in memory several times over, so a larger one would exhaust most machines.
constexpr std::size_t kMaxBytes = std::size_t{2} << 30;

std::string hint_at_content(std::string_view text) {
  if (text.starts_with("PK\x03\x04")) return "; it is a ZIP archive, so unpack it first";
  if (is_gzip(text)) return "; it is compressed twice, so unpack it first";
  const std::optional<Format> found = format_by_content(text);
  return found ? fmt::format("; its content is {}", name_of(*found))
               : fmt::format("; it starts with \"{}\"", excerpt(trimmed(text.substr(0, 200))));
}

Format checked_format(const std::filesystem::path& path, std::string_view text) {
  const std::optional<Format> named = format_of(path);
  const std::optional<Format> found = format_by_content(text);
  if (found && named.value_or(*found) == *found) return *found;
  if (named == Format::kJson && !found && trimmed(text).starts_with('/')) return *named;
  throw Error(fmt::format("this is not a {} file{}",
                          named ? name_of(*named) : "STEP, IGES, BREP or curve JSON", hint_at_content(text)));
}

}  // namespace

std::optional<Format> format_by_content(std::string_view text) {
  constexpr std::size_t kHead = 4096;       // Room for blank lines before a format's first words.
  constexpr std::size_t kFirstLines = 200;  // Two lines of IGES, or BREP's two lines of title.
  const std::string head = upper_case(text.substr(0, kHead));
  const std::string_view start = trimmed(head);
  if (start.starts_with('{') || start.starts_with('[')) return Format::kJson;
  if (start.starts_with("ISO-10303-21") ||
      (start.starts_with("/*") && text.find("ISO-10303-21") != std::string_view::npos))
    return Format::kStep;
  if (head.find("CASCADE TOPOLOGY V") < kFirstLines || start.starts_with("DBREP_DRAWABLESHAPE"))
    return Format::kBrep;
  // An IGES line has its section's letter and its number in columns 73 to 80.
  for (std::size_t at = 0; (at = head.find_first_of("SG", at + 1)) < kFirstLines;) {
    const std::string_view number = std::string_view(head).substr(at + 1, 7);
    if (at >= 72 && number.size() == 7 && number.find_first_not_of(" 0") == 6 && number[6] == '1')
      return Format::kIges;
  }
  return {};
}

std::string_view name_of(Format format) {
  constexpr std::array<std::string_view, 4> kNames = {"STEP", "IGES", "BREP", "curve JSON"};
  return kNames.at(static_cast<std::size_t>(format));
}

std::optional<Format> format_of(const std::filesystem::path& path) {
  std::string extension = upper_case(platform::to_text(path.extension()));
  if (extension == ".GZ") extension = upper_case(platform::to_text(path.stem().extension()));
  if (extension == ".STEP" || extension == ".STP" || extension == ".STPZ" || extension == ".P21")
    return Format::kStep;
  if (extension == ".IGES" || extension == ".IGS") return Format::kIges;
  if (extension == ".BREP" || extension == ".BRP" || extension == ".RLE") return Format::kBrep;
  if (extension == ".JSON") return Format::kJson;
  return {};
}

Format output_format(const std::filesystem::path& path, Format otherwise) {
  if (!path.has_extension() || format_of(path)) return format_of(path).value_or(otherwise);
  throw Error(fmt::format(
      "{}: cannot be written: the extension is none of .step, .stp, .stpZ, .iges, .igs, .brep and .json",
      as_utf8(platform::to_text(path))));
}

Text read_text(const std::filesystem::path& path) {
  const auto unreadable = [] {
    return Error(fmt::format("cannot be read: {}", std::generic_category().message(errno)));
  };
  const auto too_large = [] {
    return Error(fmt::format("the file is larger than the limit of {} GiB", kMaxBytes >> 30));
  };
  const platform::File file = platform::open_to_read(path);
  if (!file) throw unreadable();
  std::error_code unknown;
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  if (!unknown && size > kMaxBytes) throw too_large();
  std::string bytes;
  bytes.reserve(unknown ? 0 : size);
  std::array<char, 1 << 16> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + count > kMaxBytes) throw too_large();
    const std::string_view piece(block.data(), count);
    if (bytes.empty() && piece.find_first_not_of('\0') == std::string_view::npos)
      throw Error("the file holds zero bytes, not text");
    bytes += piece;
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  Text text = decode(is_gzip(bytes) ? gunzip(bytes) : std::move(bytes));
  if (trimmed(text.content).empty()) throw Error("the file is empty");
  return text;
}

Input::Input(const std::filesystem::path& file)
    : path(file), text(read_text(file)), format(checked_format(file, text.content)) {}

void about_file(const std::filesystem::path& path, const std::function<void()>& action) {
  const auto named = [&](const Error& cause) {
    return Error(say("named", as_utf8(platform::to_text(path)), cause));
  };
  try {
    OCC_CATCH_SIGNALS
    action();
  } catch (const Cancelled&) {
    throw;
  } catch (const Standard_OutOfMemory&) {
    throw named(Error("there is not enough memory"));
  } catch (const Standard_Failure& failure) {
    throw named(Error(fmt::format("OCCT failed on it ({}: {})", platform::type_of(failure),
                                  platform::message_of(failure))));
  } catch (const std::bad_alloc&) {
    throw named(Error("there is not enough memory"));
  } catch (const Error& error) {
    throw named(error);
  } catch (const std::exception& error) {
    throw named(Error(error.what()));
  }
}

}  // namespace reparam::occt
