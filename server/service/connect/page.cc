#include "service/connect/page.h"

#include <map>
#include <string>

namespace cutnode::service {
namespace {

// The page loads only its own files and calls only its own server, and no other page may frame it.
constexpr const char* kContentSecurityPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const char* ContentTypeOf(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "text/javascript; charset=utf-8";
}

}  // namespace

std::optional<http::Response> PageFile(std::string_view path) {
  static const auto& files = *new std::map<std::string_view, std::string_view>{
#include "page_files.inc"
  };
  if (!path.starts_with('/')) return std::nullopt;
  const auto file = files.find(path == "/" ? "index.html" : path.substr(1));
  if (file == files.end()) return std::nullopt;
  return http::Response{.headers = {{"Content-Type", ContentTypeOf(file->first)},
                                    {"Content-Security-Policy", kContentSecurityPolicy},
                                    {"Cross-Origin-Resource-Policy", "same-origin"},
                                    {"Referrer-Policy", "no-referrer"},
                                    {"Cache-Control", "no-cache"}},
                        .body = std::string(file->second)};
}

}  // namespace cutnode::service
