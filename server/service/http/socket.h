// Sockets, for this folder alone: the header is slow to compile.
#pragma once

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/strand.hpp>
#include <string>

#include "absl/status/statusor.h"
#include "service/host/address.h"
#include "service/host/tls.h"
#include "service/http/message.h"

namespace cutnode::service::http {

namespace asio = boost::asio;

using ErrorCode = boost::system::error_code;
using Strand = asio::strand<asio::io_context::executor_type>;
using Protocol = asio::generic::stream_protocol;  // IPv4, IPv6 or Unix.
using Socket = asio::basic_stream_socket<Protocol, Strand>;
using Acceptor = asio::basic_socket_acceptor<Protocol, Strand>;
using Ticker = asio::basic_waitable_timer<std::chrono::steady_clock,
                                          asio::wait_traits<std::chrono::steady_clock>, Strand>;

// Listens at `address`, and writes the bound port to it. An error is only the cause.
absl::Status Bind(Acceptor& acceptor, Address& address);
bool IsLoopback(const Protocol::endpoint& end);

// Sets an accepted socket's options, and says who is at its other end.
absl::StatusOr<Peer> Greet(Socket& socket);
// Whether the other end is a process of this machine, run by this process's user or by root.
bool IsOwnUser(Socket& socket);

absl::StatusOr<asio::ssl::context> TlsContext(const TlsKeys& keys);
// The name of the peer's certificate, or "" if it showed none.
std::string CertificateOf(SSL* tls);

}  // namespace cutnode::service::http
