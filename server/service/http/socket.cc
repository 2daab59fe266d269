#include "service/http/socket.h"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <array>
#include <boost/asio/ip/tcp.hpp>
#include <cstring>
#include <fstream>
#include <memory>
#include <sstream>

namespace cutnode::service::http {
namespace {

using IpEnd = asio::ip::tcp::endpoint;

bool IsUnix(const Protocol::endpoint& end) { return end.protocol().family() == AF_UNIX; }

// An IPv6 socket shows an IPv4 address in IPv6's form, which this undoes.
IpEnd AsIp(const Protocol::endpoint& end) {
  IpEnd ip;
  std::memcpy(ip.data(), end.data(), std::min(end.size(), ip.capacity()));
  if (ip.address().is_v6() && ip.address().to_v6().is_v4_mapped()) {
    ip.address(asio::ip::make_address_v4(asio::ip::v4_mapped, ip.address().to_v6()));
  }
  return ip;
}

absl::StatusOr<Protocol::endpoint> Resolve(const Address& address) {
  if (!address.socket_path.empty()) {
    if (address.SocketIsTaken()) return absl::UnavailableError("Address already in use");
    sockaddr_un name{.sun_family = AF_UNIX};
    address.socket_path.copy(name.sun_path, sizeof name.sun_path - 1);
    struct stat left_over = {};
    if (lstat(name.sun_path, &left_over) == 0 && S_ISSOCK(left_over.st_mode)) unlink(name.sun_path);
    return Protocol::endpoint(&name, sizeof name);
  }
  const bool ipv6 = address.host.starts_with('[');
  const std::string host = ipv6 ? address.host.substr(1, address.host.size() - 2) : address.host;
  const std::string port = std::to_string(address.port);
  addrinfo hints{.ai_family = ipv6 ? AF_INET6 : AF_INET, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found);
  if (error != 0 && !ipv6) {  // A name may have only an IPv6 address.
    hints.ai_family = AF_UNSPEC;
    error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found);
  }
  if (error != 0) return absl::UnavailableError(gai_strerror(error));
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  return Protocol::endpoint(found->ai_addr, found->ai_addrlen);
}

// As /proc/net/tcp writes it: words in the machine's byte order, then the port.
template <size_t kBytes>
std::string ProcName(const std::array<unsigned char, kBytes>& address, int port) {
  std::array<uint32_t, kBytes / 4> words{};
  std::memcpy(words.data(), address.data(), kBytes);
  std::string name;
  for (const uint32_t word : words) name += fmt::format("{:08X}", word);
  return fmt::format("{}:{:04X}", name, port);
}

std::string ProcName(const IpEnd& end, bool as_ipv6) {
  if (end.address().is_v6()) return ProcName(end.address().to_v6().to_bytes(), end.port());
  const asio::ip::address_v4 ipv4 = end.address().to_v4();
  if (!as_ipv6) return ProcName(ipv4.to_bytes(), end.port());
  return ProcName(asio::ip::make_address_v6(asio::ip::v4_mapped, ipv4).to_bytes(), end.port());
}

// Of the socket that is connected from `from` to `to`. One that is closing shows no owner.
std::optional<uid_t> FindOwner(const IpEnd& from, const IpEnd& to) {
  for (const bool ipv6 : {false, true}) {
    const std::string established =
        fmt::format(": {} {} 01 ", ProcName(from, ipv6), ProcName(to, ipv6));
    std::ifstream table(ipv6 ? "/proc/net/tcp6" : "/proc/net/tcp");
    for (std::string line; std::getline(table, line);) {
      const size_t start = line.find(established);
      if (start == std::string::npos) continue;
      std::istringstream columns(line.substr(start + established.size()));
      std::string skipped;
      if (uid_t owner = 0; columns >> skipped >> skipped >> skipped >> owner) return owner;
    }
  }
  return std::nullopt;
}

}  // namespace

absl::Status Bind(Acceptor& acceptor, Address& address) try {
  const absl::StatusOr<Protocol::endpoint> end = Resolve(address);
  if (!end.ok()) return end.status();
  acceptor.open(end->protocol());
  acceptor.set_option(Acceptor::reuse_address(true));
  acceptor.bind(*end);
  acceptor.listen();
  if (!IsUnix(*end)) address.port = AsIp(acceptor.local_endpoint()).port();
  return absl::OkStatus();
} catch (const boost::system::system_error& error) {
  return absl::UnavailableError(error.code().message());
}

bool IsLoopback(const Protocol::endpoint& end) {
  return !IsUnix(end) && AsIp(end).address().is_loopback();
}

absl::StatusOr<Peer> Greet(Socket& socket) {
  ErrorCode error;
  const Protocol::endpoint end = socket.remote_endpoint(error);
  if (error) return absl::UnavailableError(error.message());
  if (IsUnix(end)) return Peer{.name = "unix:", .host = "unix", .local = true};

  const auto set = [&](int level, int option, int value) {
    setsockopt(socket.native_handle(), level, option, &value, sizeof value);
  };
  set(IPPROTO_TCP, TCP_NODELAY, 1);
  // Probes find a caller whose machine has gone within 80 seconds, as gRPC's pings do.
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 60);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 5);
  set(IPPROTO_TCP, TCP_KEEPCNT, 4);
  set(IPPROTO_TCP, TCP_USER_TIMEOUT, 80'000);  // No probes are sent while data is unacknowledged.

  const IpEnd ip = AsIp(end);
  Peer peer{.host = ip.address().to_string(), .local = ip.address().is_loopback()};
  if (ip.address().is_v4()) {
    peer.name = fmt::format("ipv4:{}:{}", peer.host, ip.port());
    return peer;
  }
  peer.name = fmt::format("ipv6:[{}]:{}", peer.host, ip.port());
  // A machine may take any address of its network.
  asio::ip::address_v6::bytes_type network = ip.address().to_v6().to_bytes();
  std::fill(network.begin() + 8, network.end(), 0);
  peer.host = asio::ip::address_v6(network).to_string() + "/64";
  return peer;
}

bool IsOwnUser(Socket& socket) {
  ErrorCode error;
  const Protocol::endpoint here = socket.local_endpoint(error);
  const Protocol::endpoint there = error ? here : socket.remote_endpoint(error);
  if (error) return false;
  std::optional<uid_t> owner;
  if (IsUnix(here)) {
    ucred peer{};
    socklen_t size = sizeof peer;
    if (getsockopt(socket.native_handle(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0) {
      owner = peer.uid;
    }
  } else if (IsLoopback(there)) {
    // The table may skip a line if it changes while it is read.
    for (int tries = 0; tries < 3 && !owner; ++tries) owner = FindOwner(AsIp(there), AsIp(here));
  }
  return owner && (*owner == geteuid() || *owner == 0);
}

absl::StatusOr<asio::ssl::context> TlsContext(const TlsKeys& keys) try {
  asio::ssl::context context(asio::ssl::context::tls_server);
  SSL_CTX* const native = context.native_handle();
  SSL_CTX_set_min_proto_version(native, TLS1_2_VERSION);
  SSL_CTX_set_options(native, SSL_OP_NO_RENEGOTIATION);
  // Sessions resume by tickets, which take no memory here.
  SSL_CTX_set_session_cache_mode(native, SSL_SESS_CACHE_OFF);
  constexpr std::array<unsigned char, 4> kSessionContext = {'h', 't', 't', 'p'};
  SSL_CTX_set_session_id_context(native, kSessionContext.data(), kSessionContext.size());
  context.use_certificate_chain(asio::buffer(keys.chain));
  context.use_private_key(asio::buffer(keys.key), asio::ssl::context::pem);
  if (keys.client_ca) {
    context.add_certificate_authority(asio::buffer(*keys.client_ca));
    context.set_verify_mode(asio::ssl::verify_peer | asio::ssl::verify_fail_if_no_peer_cert);
  }
  return context;
} catch (const boost::system::system_error& error) {
  return absl::InvalidArgumentError("TLS: " + error.code().message());
}

std::string CertificateOf(SSL* tls) {
  X509* const certificate = SSL_get0_peer_certificate(tls);
  if (certificate == nullptr) return "";
  std::string common_name;
  const X509_NAME* const subject = X509_get_subject_name(certificate);
  if (const int index = X509_NAME_get_index_by_NID(subject, NID_commonName, -1); index >= 0) {
    unsigned char* text = nullptr;
    const int size =
        ASN1_STRING_to_UTF8(&text, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, index)));
    if (size > 0) common_name.assign(text, text + size);
    OPENSSL_free(text);
  }
  const std::unique_ptr<BIO, decltype(&BIO_free)> output(BIO_new(BIO_s_mem()), BIO_free);
  if (!output || PEM_write_bio_X509(output.get(), certificate) != 1) throw std::bad_alloc();
  char* pem = nullptr;
  const size_t size = BIO_get_mem_data(output.get(), &pem);
  return CertificateName(common_name, {pem, size});
}

}  // namespace cutnode::service::http
