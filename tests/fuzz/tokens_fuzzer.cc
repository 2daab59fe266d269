#include <string>

#include "fuzz.h"
#include "service/host/tokens.h"

// The input serves as a token file, and as a caller's header.
void cutnode::Fuzz(std::string_view input) {
  if (const auto tokens = service::Tokens::Parse(input); tokens.ok()) {
    Require(!tokens->Check("Bearer ").ok(), "no file admits the empty token");
    Require(!tokens->Check("Bearer " + std::string(input.size() + 1, 'x')).ok(),
            "no file admits a token that it cannot hold");
  }
  static const service::Tokens known = *service::Tokens::Parse("secret");
  Require(!known.Check(input).ok() || input.find("secret") != std::string_view::npos,
          "only the token admits");
}
