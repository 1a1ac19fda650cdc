#include "text/encoding.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "base/text.hpp"

namespace drsddp::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr const char* kWindows1252 = "WINDOWS-1252";
constexpr const char* kSaveAsUtf8 = "Save the file as UTF-8 text (in a spreadsheet, as CSV UTF-8)";

struct Signature {
  std::string_view start;
  const char* name;
};

constexpr std::array<Signature, 4> kWideMarks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                               {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                               {"\xFF\xFE"sv, "UTF-16LE"},
                                               {"\xFE\xFF"sv, "UTF-16BE"}}};

constexpr std::array<Signature, 3> kBinaryFormats{
    {{"PK\x03\x04"sv, "a spreadsheet workbook or a zip archive"},
     {"\xD0\xCF\x11\xE0"sv, "an Excel workbook"},
     {"\x1F\x8B"sv, "a gzip archive"}}};

// Without a mark, UTF-16 shows in the zero byte of every digit, separator and Latin letter.
const char* wide_encoding(std::string_view bytes) {
  for (const Signature& mark : kWideMarks) {
    if (bytes.starts_with(mark.start)) return mark.name;
  }
  const std::string_view sample = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) * 8 <= sample.size()) return nullptr;
  if (zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : nullptr;
}

struct Utf8Survey {
  std::size_t first_invalid = std::string::npos;
  bool has_multibyte = false;
};

Utf8Survey survey_utf8(std::string_view bytes) {
  Utf8Survey survey;
  const auto* data = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data());
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (data[i] < 0x80) continue;
    utf8proc_int32_t letter = 0;
    const auto length = utf8proc_iterate(data + i, bytes.size() - i, &letter);
    if (length > 0) {
      survey.has_multibyte = true;
      i += length - 1;
    } else {
      survey.first_invalid = std::min(survey.first_invalid, i);
    }
  }
  return survey;
}

// Converts in place. On failure, `bytes` holds the text before the fault.
bool convert_to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  std::string text(bytes.size() * 3, '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  iconv(converter, &input, &input_left, &output, &output_left);
  iconv_close(converter);
  text.resize(text.size() - output_left);
  bytes = std::move(text);
  return input_left == 0;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    if (is_return && text[i + 1] == '\n') continue;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

int line_of_offset(std::string_view text, std::size_t offset) {
  std::string before(text.substr(0, offset));
  unify_line_ends(before);
  return 1 + static_cast<int>(std::ranges::count(before, '\n'));
}

}  // namespace

std::optional<std::string> decode_text(std::string bytes, const std::string& file,
                                       base::Diagnostics& diagnostics) {
  const auto refuse = [&](int line, std::string problem) {
    diagnostics.error({file, line}, std::move(problem), kSaveAsUtf8);
    return std::nullopt;
  };
  for (const Signature& format : kBinaryFormats) {
    if (bytes.starts_with(format.start)) {
      return refuse(0, base::concat("this is ", format.name, ", not text"));
    }
  }
  const char* encoding = wide_encoding(bytes);
  int legacy_line = 0;
  if (const Utf8Survey survey = survey_utf8(bytes);
      encoding == nullptr && survey.first_invalid != std::string::npos) {
    legacy_line = line_of_offset(bytes, survey.first_invalid);
    if (survey.has_multibyte || bytes.starts_with(kUtf8Mark)) {
      return refuse(legacy_line, "the file mixes UTF-8 with another encoding");
    }
    encoding = kWindows1252;
  }
  if (encoding != nullptr && !convert_to_utf8(bytes, encoding)) {
    return refuse(line_of_offset(bytes, bytes.size()),
                  base::concat("the file's encoding is neither UTF-8 nor valid ", encoding));
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    return refuse(line_of_offset(bytes, zero), "the file holds a zero byte, so it is not text");
  }
  if (legacy_line > 0) {
    diagnostics.warn({file, legacy_line}, "the file is not UTF-8, so it is read as Windows-1252",
                     "If accented names look wrong, save it as UTF-8");
  }
  if (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS programs.
  unify_line_ends(bytes);
  return bytes;
}

std::string repaired_utf8(std::string_view text) {
  std::string repaired;
  while (!text.empty()) {
    const auto* data = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    utf8proc_int32_t letter = 0;
    const auto length = utf8proc_iterate(data, text.size(), &letter);
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto written = utf8proc_encode_char(length > 0 ? letter : *data, bytes.data());
    repaired.append(bytes.begin(), bytes.begin() + written);
    text.remove_prefix(length > 0 ? length : 1);
  }
  return repaired;
}

}  // namespace drsddp::io
