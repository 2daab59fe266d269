#include "games/tree/notation/json_reader.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <charconv>
#include <iterator>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "fmt/format.h"
#include "games/quote.h"
#include "games/reading_limit.h"
#include "games/tree/notation/text_builder.h"
#include "nlohmann/json.hpp"

namespace cutnode::tree {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

// What the next JSON value is for: the key before it, or a node.
enum Slot : uint8_t { kName, kPlayer, kValue, kChildren, kId, kRef, kNode };
constexpr std::array<std::string_view, kNode> kKeys = {"name",     "player", "value",
                                                       "children", "id",     "ref"};
constexpr std::array<std::string_view, kNode + 1> kWanted = {
    "a name; write a string",
    R"(a player; write "max" or "min")",
    "a leaf's value; write an integer from -2147483648 to 2147483647",
    "a list of children; write [...]",
    "an id; write a string",
    "an id; write a string",
    "a node; write an integer, a list of children or an object"};

// The parser tells its handler no positions, so its input iterator keeps one where both see it.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return **at; }
  Cursor& operator++() { return ++*at, *this; }
  bool operator==(const Cursor& other) const { return *at == *other.at; }

  const char** at;
};

// The handler of nlohmann's SAX parser, whose method names it has. They return false to stop.
class JsonHandler {
 public:
  explicit JsonHandler(std::string_view text) : text_(text), at_(text.data()), builder_(text) {}

  absl::StatusOr<Graph> Read() && {
    // The parser would take a NUL for the end of the text.
    if (const size_t nul = text_.find('\0'); nul != std::string_view::npos) {
      return builder_.Fault(nul, "the text holds a NUL byte; save it as UTF-8");
    }
    const char* end = text_.data() + text_.size();
    if (!nlohmann::json::sax_parse(Cursor{&at_}, Cursor{&end}, this)) return status_;
    return std::move(builder_).Build();
  }

  // NOLINTBEGIN(readability-identifier-naming)
  bool null() { return NextSlot() != kNode || Unwanted(kNode, "null"); }  // As if left out.
  bool boolean(bool value) { return Unwanted(NextSlot(), value ? "true" : "false"); }
  bool binary(nlohmann::json::binary_t& /*bytes*/) { return Unwanted(NextSlot(), "binary"); }
  bool number_integer(int64_t number) { return Integer(number); }
  bool number_unsigned(uint64_t number) { return Integer(number); }

  // 3.0 is an integer. The digits decide, since the double may have been rounded to one.
  bool number_float(double /*number*/, const std::string& digits) {
    int64_t whole = 0;
    const auto [rest, error] = std::from_chars(digits.data(), digits.data() + digits.size(), whole);
    const bool integer = error == std::errc() &&
                         std::string_view(rest).find_first_not_of(".0") == std::string_view::npos;
    if (integer) return Integer(whole);
    const Slot slot = NextSlot();
    return Unwanted(slot == kNode ? kValue : slot, Quote(digits));
  }

  bool string(std::string& text) {
    const Slot slot = NextSlot();
    if (slot == kNode) return Childless({.ref = std::move(text)});
    if (slot == kPlayer) return Player(text);
    return Label(slot, text) || Unwanted(slot, "the string " + Quote(text));
  }

  bool start_object(size_t /*size*/) {
    const Slot slot = NextSlot();
    return slot == kNode ? Open({.object = true}) : Unwanted(slot, "an object");
  }

  bool key(std::string& key) {
    NextToken();
    const auto slot = static_cast<Slot>(std::ranges::find(kKeys, key) - kKeys.begin());
    if (slot == kNode) {
      return Fail(
          fmt::format("unknown key {}; the keys are {}", Quote(key), fmt::join(kKeys, ", ")));
    }
    Frame& frame = frames_.back();
    if (frame.seen[slot]) return Fail(fmt::format("{} is given twice; keep one", Quote(key)));
    frame.seen[slot] = true;
    frame.slot = slot;
    return true;
  }

  bool start_array(size_t /*size*/) {
    const Slot slot = NextSlot();
    if (slot != kChildren) return slot == kNode ? Open({}) : Unwanted(slot, "a list");
    frames_.back().slot = kNode;
    return true;
  }

  bool end_array() { return NextToken(), frames_.back().object || Close(); }
  bool end_object() { return NextToken(), Close(); }

  bool parse_error(size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    if (read_ > 0 && frames_.empty()) {
      // To find the end of a bare number, the parser has read one byte more.
      const char first = text_[text_.find_first_not_of(kSpace)];
      const bool overread = absl::ascii_isdigit(first) || first == '-';
      start_ = text_.find_first_not_of(kSpace, read_ - size_t{overread});
      return Fail("more text follows the tree; send one tree at a time");
    }
    start_ = bytes_read - 1;
    if (start_ >= text_.size()) return Fail("the text ends too soon; close every [, { and \"");
    return Fail(fmt::format("not valid JSON at {} ({}); check the commas, quotes and brackets",
                            Quote(text_.substr(start_)), Reason(error.what())));
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  // A list or object that has not closed.
  struct Frame {
    bool object = false;
    Slot slot = kNode;
    std::bitset<kNode> seen;
    Attributes attributes;
  };

  // The parser's own words, without the input that it quotes, which may be any bytes.
  static std::string_view Reason(std::string_view message) {
    if (!message.starts_with("[json.exception.parse_error")) return "number out of range";
    message = message.substr(0, message.find("; last read"));
    return message.substr(message.find(" - ") + 3);
  }

  // Notes where the token that was just read starts: past the separators after the last one.
  void NextToken() {
    start_ = text_.find_first_not_of(" \t\r\n,:", read_);
    read_ = static_cast<size_t>(at_ - text_.data());
  }

  Slot NextSlot() {
    NextToken();
    return frames_.empty() ? kNode : frames_.back().slot;
  }

  bool Integer(std::integral auto number) {
    const Slot slot = NextSlot();
    if (slot != kNode && slot != kValue) {
      return Label(slot, std::to_string(number)) || Unwanted(slot, std::to_string(number));
    }
    if (!std::in_range<int32_t>(number)) return Unwanted(kValue, std::to_string(number));
    if (slot == kNode) return Childless({.value = static_cast<int32_t>(number)});
    frames_.back().attributes.value = static_cast<int32_t>(number);
    return true;
  }

  bool Player(const std::string& text) {
    const bool max = absl::EqualsIgnoreCase(text, "max");
    if (!max && !absl::EqualsIgnoreCase(text, "min")) return Unwanted(kPlayer, Quote(text));
    frames_.back().attributes.player = max ? Side::kMax : Side::kMin;
    return true;
  }

  // Stores `text` if the slot is one that takes any text.
  bool Label(Slot slot, const std::string& text) {
    Attributes& attributes = frames_.back().attributes;
    if (slot == kName) attributes.name = text;
    if (slot == kId) attributes.id = text;
    if (slot == kRef) attributes.ref = text;
    return slot == kName || slot == kId || slot == kRef;
  }

  bool Childless(const Attributes& attributes) {
    return Keep(ReadingLimit::Poll()) && Keep(builder_.Open(start_)) &&
           Keep(builder_.Close(attributes));
  }

  bool Open(Frame frame) {
    frames_.push_back(std::move(frame));
    return Keep(ReadingLimit::Poll()) && Keep(builder_.Open(start_));
  }

  bool Close() {
    const bool ok = Keep(builder_.Close(frames_.back().attributes));
    frames_.pop_back();
    return ok;
  }

  bool Unwanted(Slot slot, std::string_view found) {
    return Fail(fmt::format("{} is not {}", found, kWanted[slot]));
  }
  bool Fail(std::string_view fault) { return Keep(builder_.Fault(start_, fault)); }
  bool Keep(absl::Status status) {
    status_ = std::move(status);
    return status_.ok();
  }

  std::string_view text_;
  const char* at_;    // The parser's next byte.
  size_t start_ = 0;  // Where the latest token starts.
  size_t read_ = 0;   // How far the parser had read by then.
  std::vector<Frame> frames_;
  TextBuilder builder_;
  absl::Status status_;
};

}  // namespace

absl::StatusOr<Graph> ReadJson(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (text.size() > kMaxTextBytes) {
    return absl::InvalidArgumentError(
        "the tree's text is over 1 GiB; send a list of nodes instead");
  }
  if (text.find_first_not_of(kSpace) == std::string_view::npos) {
    return absl::InvalidArgumentError(
        "the game \"tree\" has no start position; send a tree as JSON, such as [[3,5],[2,9]]");
  }
  return JsonHandler(text).Read();
}

}  // namespace cutnode::tree
