#include "common/decoder.h"

#include <algorithm>
#include <cerrno>
#include <cstdint>

namespace cutnode {
namespace {

struct Encoding {
  const char* name;
  size_t unit_bytes;
  bool big_endian;
};

// UTF-32 goes first, since the start of UTF-32LE is also a start of UTF-16LE.
constexpr Encoding kWideEncodings[] = {
    {"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}, {"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}};

// Whether the first unit is a byte-order mark or ASCII. Without a mark, a second unit is needed
// too: one character and a terminating NUL are not UTF-16.
bool StartsIn(const Encoding& encoding, std::string_view bytes) {
  if (bytes.size() < encoding.unit_bytes) return false;
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.unit_bytes; ++i) {
    const size_t at = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(bytes[at]);
  }
  return unit == 0xfeff || (unit > 0 && unit < 0x80 && bytes.size() >= 4);
}

// A short first line from a pipe must not wait for more.
bool ShowsEncoding(std::string_view bytes) {
  return bytes.size() >= 4 ||
         (bytes.size() >= 2 && bytes.back() == '\n' && bytes.find('\0') == std::string_view::npos &&
          bytes.front() != '\xff' && bytes.front() != '\xfe');
}

}  // namespace

Decoder::~Decoder() {
  if (converter_ != nullptr) iconv_close(converter_);
}

void Decoder::Decode(std::string_view bytes, std::string& text) {
  held_ += bytes;
  if (unit_bytes_ == 0) {
    if (!bytes.empty() && !ShowsEncoding(held_)) return;
    ChooseEncoding();
  }
  if (converter_ != nullptr) return Convert(bytes.empty(), text);
  text += held_;
  held_.clear();
}

void Decoder::ChooseEncoding() {
  unit_bytes_ = 1;
  const auto* wide = std::ranges::find_if(
      kWideEncodings, [&](const Encoding& encoding) { return StartsIn(encoding, held_); });
  if (wide == std::end(kWideEncodings)) return;
  iconv_t converter = iconv_open("UTF-8", wide->name);
  if (reinterpret_cast<intptr_t>(converter) == -1) return;
  converter_ = converter;
  unit_bytes_ = wide->unit_bytes;
}

void Decoder::Convert(bool at_end, std::string& text) {
  char* in = held_.data();
  size_t in_left = held_.size();
  while (in_left > 0) {
    char buffer[4096];
    char* out = buffer;
    size_t out_left = sizeof buffer;
    const bool failed = iconv(converter_, &in, &in_left, &out, &out_left) == SIZE_MAX;
    const int error = failed ? errno : 0;
    text.append(buffer, out);
    if (error == 0 || error == E2BIG) continue;
    if (error == EINVAL && !at_end) break;  // The rest of the character is still to come.
    const size_t broken = std::min(unit_bytes_, in_left);
    if (std::any_of(in, in + broken, [](char byte) { return byte != 0; })) text += '\xff';
    in += broken;
    in_left -= broken;
  }
  held_.erase(0, held_.size() - in_left);
}

std::string AsPlainText(std::string_view file) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  Decoder decoder;
  std::string text;
  decoder.Decode(file, text);
  decoder.Decode("", text);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  return text;
}

}  // namespace cutnode
