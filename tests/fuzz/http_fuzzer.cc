#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/message_differencer.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>

#include "cutnode/v1/service.pb.h"
#include "fuzz.h"
#include "google/protobuf/stubs/logging.h"
#include "service/connect/json.h"
#include "service/connect/origins.h"
#include "service/connect/protocol.h"
#include "service/http/request_reader.h"

namespace cutnode {
namespace {

struct HttpMessage {
  service::http::Request request;
  std::string body;
  std::string next;  // What follows it.
};

// Nothing if it is broken or not whole.
std::optional<HttpMessage> ReadInPieces(std::string_view bytes, size_t piece) {
  service::http::RequestReader reader;
  std::string input;
  for (bool has_head = false; !bytes.empty();) {
    input += bytes.substr(0, piece);
    bytes.remove_prefix(std::min(piece, bytes.size()));
    absl::StatusOr<bool> whole = has_head ? true : reader.ReadHead(input);
    has_head = whole.value_or(false);
    if (has_head) whole = reader.ReadBody(input);
    if (!whole.ok()) break;
    if (*whole) return HttpMessage{reader.request(), reader.body(), input.append(bytes)};
  }
  return std::nullopt;
}

void CheckHeaders(const service::http::Request& request) {
  const service::OriginPolicy policy{.allowed = {"https://game.example"}};
  policy.CheckHost(request).IgnoreError();
  service::http::Headers headers = policy.CheckOrigin(request).value_or(service::http::Headers());
  Require(headers.empty() || request.Header("origin") == "https://game.example",
          "only the named origin may read an answer");
  for (const auto& [name, value] : service::PreflightResponse(request).headers) {
    Require(value.find_first_of("\r\n") == std::string::npos, "no header can be slipped in");
  }
  for (const bool streams : {false, true}) {
    if (const auto encoding = service::Encoding::Of(request, streams); !encoding.ok()) {
      service::ErrorResponse(encoding.status());
    }
  }
  service::EndOfStream(service::ReadCallHeaders(request).status());
}

absl::StatusOr<std::string> FromJson(const google::protobuf::Descriptor& type,
                                     const std::string& json, size_t piece) {
  service::JsonReader reader(type, json);
  absl::StatusOr<bool> done = false;
  while (done.ok() && !*done) done = reader.Read(piece);
  if (!done.ok()) return done.status();
  return reader.TakeMessage();
}

// Protobuf's own reader is the oracle, for what is read here and for what is written.
void CheckJson(const google::protobuf::Descriptor& type, const std::string& json) {
  namespace protobuf = google::protobuf;
  const absl::StatusOr<std::string> bytes = FromJson(type, json, SIZE_MAX);
  for (const size_t piece : {1, 7}) {
    Require(FromJson(type, json, piece).value_or("refused") == bytes.value_or("refused"),
            "JSON means the same when it is read in pieces");
  }
  if (!bytes.ok()) {
    return Require(absl::IsInvalidArgument(bytes.status()), "a refusal is InvalidArgument");
  }
  const protobuf::Message& empty =
      *protobuf::MessageFactory::generated_factory()->GetPrototype(&type);
  const std::unique_ptr<protobuf::Message> ours(empty.New());
  const std::unique_ptr<protobuf::Message> theirs(empty.New());
  Require(ours->ParseFromString(*bytes), "JSON becomes a valid message");
  // That reader refuses a few things that are read here, such as an empty body.
  const std::string written = service::ToJson(type, *bytes).value();
  for (const std::string& text : {json, written}) {
    if (!protobuf::util::JsonStringToMessage(text, theirs.get()).ok()) continue;
    // The first takes -0 for 0, and the second NaN for NaN.
    Require(protobuf::util::MessageDifferencer::Equals(*ours, *theirs) ||
                ours->DebugString() == theirs->DebugString(),
            "JSON means what it means to protobuf");
  }
}

}  // namespace

// The input is tried as a request, as a flag's origins, and as each method's JSON.
void Fuzz(std::string_view input) {
  google::protobuf::SetLogHandler(nullptr);
  const std::optional<HttpMessage> at_once = ReadInPieces(input, input.size());
  for (const size_t piece : {1, 7}) {
    const std::optional<HttpMessage> slowly = ReadInPieces(input, piece);
    Require(at_once.has_value() == slowly.has_value(), "how bytes arrive makes no difference");
    Require(!at_once || (at_once->request.headers == slowly->request.headers &&
                         at_once->body == slowly->body && at_once->next == slowly->next),
            "how bytes arrive does not change a request");
  }
  if (at_once) {
    CheckHeaders(at_once->request);
    const std::string& body = at_once->body;
    Require(!service::CheckEnvelope(body).ok() ||
                service::InEnvelope(body.substr(service::kEnvelopeBytes)) == body,
            "an envelope holds one message");
  }
  if (const auto origins = service::ParseOrigins(std::string(input)); origins.ok()) {
    Require(service::ParseOrigins(origins->front()).value().front() == origins->front(),
            "an origin is written in one way");
  }
  const auto& methods = *v1::SearchRequest::descriptor()->file()->service(0);
  for (int index = 0; index < methods.method_count(); ++index) {
    CheckJson(*methods.method(index)->input_type(), std::string(input));
  }
}

}  // namespace cutnode
