// HTTP's messages, as plain data.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cutnode::service::http {

// A request without its body.
struct Request {
  // `name` is in lower case.
  std::optional<std::string_view> Header(std::string_view name) const {
    const auto header = headers.find(name);
    if (header == headers.end()) return std::nullopt;
    return header->second;
  }
  bool reads() const { return method == "GET" || method == "HEAD"; }

  std::string method;
  std::string path;  // Without the query, and not decoded.
  // The values of a repeated header are joined with commas.
  std::map<std::string, std::string, std::less<>> headers;
  uint64_t announced_bytes = 0;  // Of the body. A chunked one announces none.
  bool http_1_0 = false;
  bool keep_alive = false;
};

// Names are constants, and no value holds a line break.
using Headers = std::vector<std::pair<std::string_view, std::string>>;

struct Response {
  static Response Text(int status, std::string line) {
    return {status, {{"Content-Type", "text/plain; charset=utf-8"}}, std::move(line) + "\n"};
  }

  int status = 200;
  Headers headers;  // Without those that frame the message.
  std::string body;
};

// Who is at the other end of a connection.
struct Peer {
  std::string name;  // As gRPC writes it: "ipv4:127.0.0.1:40000".
  // What its connections have in common: the IPv4 address, the IPv6 network, or "unix".
  std::string host;
  bool local = false;
  bool stranger = false;    // Whether it is another user, if the server was told to ask.
  std::string certificate;  // Names its own, if it has one.
};

}  // namespace cutnode::service::http
