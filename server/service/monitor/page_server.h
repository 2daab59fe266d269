#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "service/host/address.h"

struct MHD_Daemon;

namespace cutnode::service {

// Serves one page over plain HTTP, on a thread of its own. Prometheus's own server cannot listen
// on IPv6 as Debian builds it.
class PageServer {
 public:
  struct Page {
    std::string path;
    std::string content_type;
    std::function<std::string()> write;
  };

  explicit PageServer(Page page) : page_(std::move(page)) {}
  PageServer(const PageServer&) = delete;
  PageServer& operator=(const PageServer&) = delete;
  ~PageServer();

  // Gives the port that was bound.
  absl::StatusOr<int> Listen(const Address& address);

 private:
  Page page_;
  MHD_Daemon* daemon_ = nullptr;
};

}  // namespace cutnode::service
