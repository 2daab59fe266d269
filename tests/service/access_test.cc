#include <string>

#include "fixtures.h"
#include "service/host/address.h"
#include "service/host/tokens.h"

namespace cutnode::service {
namespace {

std::string Utf16(std::string_view ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Tokens, ReadsAFileHoweverItWasSaved) {
  for (const std::string& file : std::vector<std::string>{
           "one\ntwo", "one\r\ntwo\r\n", "one\rtwo\r", "\xef\xbb\xbfone\ntwo\n",
           "# the caf\xe9\n\n  one \t\n\"two\" \n", "Bearer one\n'two'",
           "Bearer \"one\"\n'Bearer two'", "\xff\xfe" + Utf16("one\r\ntwo\r\n", false),
           "\xfe\xff" + Utf16("one\ntwo", true), Utf16("one\ntwo", false)}) {
    const absl::StatusOr<Tokens> tokens = Tokens::Parse(file);
    ASSERT_TRUE(tokens.ok()) << file;
    EXPECT_TRUE(tokens->Check("Bearer one").ok()) << file;
    EXPECT_TRUE(tokens->Check("bearer  two").ok()) << file;
  }
}

TEST(Tokens, RefusesAllElse) {
  const Tokens tokens = *Tokens::Parse("secret\n\n#comment\n");
  EXPECT_THAT(tokens.Check(std::nullopt), FailsWith("needs a token"));
  for (const char* header : {"", "secret", "Bearer", "Bearer ", "Bearer secre", "Bearer secrets",
                             "Bearer SECRET", "Basic secret", "Bearer #comment"}) {
    EXPECT_TRUE(absl::IsUnauthenticated(tokens.Check(header))) << header;
  }
}

TEST(Tokens, ABadFileIsRefusedWithoutShowingIt) {
  EXPECT_THAT(Tokens::Parse("\n# none\n").status(), FailsWith("no token"));
  EXPECT_THAT(Tokens::Parse("").status(), FailsWith("no token"));
  const absl::Status status = Tokens::Parse("one\r\nmy secret\r\n").status();
  EXPECT_THAT(status, FailsWith("line 2"));
  EXPECT_THAT(status, testing::Not(FailsWith("secret")));
}

TEST(Tokens, WhatAnEmptyVariableLeavesIsNoToken) {
  for (const char* file : {"Bearer \n", "\"\"\n", "''", "\"Bearer \"", "Bearer \"\""}) {
    EXPECT_THAT(Tokens::Parse(file).status(), FailsWith("line 1 is not a token")) << file;
  }
}

TEST(Address, KnowsWhatOnlyThisMachineCanReach) {
  for (const char* text : {"127.0.0.1:0", "127.9.9.9:1", "LocalHost:80", "[::1]:1", "unix:/s"}) {
    EXPECT_TRUE(Address::Parse(text)->local()) << text;
  }
  for (const char* text : {"0.0.0.0:1", ":1", "[::]:1", "10.0.0.1:1", "127.example:1"}) {
    EXPECT_FALSE(Address::Parse(text)->local()) << text;
  }
}

TEST(Address, RefusesWhatIsNoAddress) {
  for (const char* text :
       {"", "50051", "host", "host:", "h:65536", "h:-1", "::1:5", "http://h:1"}) {
    EXPECT_THAT(Address::Parse(text).status(), FailsWith("HOST:PORT")) << text;
  }
  EXPECT_THAT(Address::Parse("unix:" + std::string(108, 'x')).status(), FailsWith("107 bytes"));
}

}  // namespace
}  // namespace cutnode::service
