#include "service/host/tokens.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/decoder.h"

namespace cutnode::service {
namespace {

// Removes the name of the scheme, which has any case, and the spaces around it.
bool ConsumeBearer(absl::string_view& text) {
  constexpr absl::string_view kScheme = "bearer ";
  text = absl::StripAsciiWhitespace(text);
  if (!absl::StartsWithIgnoreCase(text, kScheme)) return false;
  text = absl::StripAsciiWhitespace(text.substr(kScheme.size()));
  return true;
}

// `echo "token" > file` keeps the quotes on Windows.
absl::string_view WithoutQuotes(absl::string_view text) {
  const bool quoted =
      text.size() >= 2 && text.front() == text.back() && absl::StrContains("\"'", text.front());
  return quoted ? text.substr(1, text.size() - 2) : text;
}

}  // namespace

absl::StatusOr<Tokens> Tokens::Parse(std::string_view file) {
  const std::string text = absl::StrReplaceAll(AsPlainText(file), {{"\r\n", "\n"}, {"\r", "\n"}});
  Tokens tokens;
  int number = 0;
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line.front() == '#') continue;
    line = WithoutQuotes(line);
    if (ConsumeBearer(line)) line = WithoutQuotes(line);
    // A script whose variable was empty leaves the scheme alone, which anyone could guess.
    const bool missing = line.empty() || absl::EqualsIgnoreCase(line, "bearer");
    if (missing || !std::ranges::all_of(line, absl::ascii_isgraph)) {
      return absl::InvalidArgumentError(fmt::format(
          "line {} is not a token; put one on each line, in ASCII with no spaces", number));
    }
    tokens.digests_.push_back(DigestOf({line.data(), line.size()}));
  }
  if (tokens.digests_.empty()) {
    return absl::InvalidArgumentError("it holds no token; put one on each line");
  }
  return tokens;
}

absl::Status Tokens::Check(std::optional<std::string_view> authorization, size_t* number) const {
  absl::string_view token;
  if (authorization) token = {authorization->data(), authorization->size()};
  if (!ConsumeBearer(token)) {
    return absl::UnauthenticatedError(
        "this server needs a token; send the metadata \"authorization: Bearer TOKEN\"");
  }
  const Digest given = DigestOf({token.data(), token.size()});
  size_t found = 0;
  for (size_t index = 0; index < digests_.size(); ++index) {
    const bool same = CRYPTO_memcmp(digests_[index].data(), given.data(), given.size()) == 0;
    found = std::max(found, static_cast<size_t>(same) * (index + 1));
  }
  if (number != nullptr) *number = found;
  return found > 0 ? absl::OkStatus() : absl::UnauthenticatedError("the token is not valid here");
}

// Comparing digests hides a token's length as well as its text.
Tokens::Digest Tokens::DigestOf(std::string_view token) {
  Digest digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

}  // namespace cutnode::service
