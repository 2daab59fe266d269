#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace cutnode {

// Turns the bytes of a text file into UTF-8, piece by piece.
//
// UTF-16 and UTF-32 are known by their byte-order mark, or by the zero bytes of a first character
// in ASCII. Anything else passes unchanged, and so does the mark. A broken character becomes the
// byte 0xff, which is never valid UTF-8, so that only its own line is refused.
class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  // Appends to `text` what `bytes` complete. Empty `bytes` are the end of the file.
  void Decode(std::string_view bytes, std::string& text);

 private:
  void ChooseEncoding();
  void Convert(bool at_end, std::string& text);

  std::string held_;
  size_t unit_bytes_ = 0;  // 0 until the encoding is known.
  iconv_t converter_ = nullptr;
};

// A whole file, decoded and without its byte-order mark.
std::string AsPlainText(std::string_view file);

}  // namespace cutnode
