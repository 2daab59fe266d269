#include "client/cli/flags/trace.h"

#include <fmt/core.h>

#include "client/cli/console.h"
#include "client/cli/render/result.h"
#include "client/cli/render/trace.h"
#include "client/picture/dot.h"
#include "client/picture/graphviz.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

// A longer position would be wider than its picture.
constexpr size_t kMaxTitlePosition = 48;

absl::Status AboutPicture(const absl::Status& status) {
  if (status.ok()) return status;
  return {status.code(), "--picture: " + std::string(status.message())};
}

std::string PictureTitle(const std::string& algorithm, const v1::SearchResult& result) {
  const v1::Trace& trace = result.trace();
  std::string title = algorithm.empty() ? "mtdf" : algorithm;
  const std::string& position = result.position();
  if (!position.empty() && position.size() <= kMaxTitlePosition) title += " on " + position;
  title += trace.depth() > 0 ? fmt::format(" to depth {}", trace.depth())
                             : ": value " + RenderBounds(result);
  if (trace.truncated()) return title;
  return fmt::format("{}, {} {}", title, FormatCount(trace.leaves_size()),
                     trace.leaves_size() == 1 ? "leaf" : "leaves");
}

}  // namespace

FlagGroup TraceFlags::Declare(v1::SearchOptions& options) {
  options_ = &options;
  return {"Seeing the search (which then runs cold, on one thread)",
          {
              {"--trace", "", "List its probes, leaves and nodes",
               [&](const std::string&) {
                 print_ = true;
                 options.set_trace(true);
                 return absl::OkStatus();
               }},
              {"--picture", "FILE", "Draw its tree with Graphviz, as .svg, .png or .dot",
               [&](const std::string& path) {
                 picture_ = path;
                 options.set_trace(true);
                 return absl::OkStatus();
               }},
          }};
}

absl::Status TraceFlags::Check(bool list) const {
  if (!picture_) return absl::OkStatus();
  return AboutPicture(list ? absl::InvalidArgumentError("it draws one position, not a file of them")
                           : CheckPicture(*picture_));
}

absl::Status TraceFlags::Show(const v1::SearchResult& result, bool json) const {
  if (!options_->trace()) return absl::OkStatus();
  if (result.stop_reason() == v1::STOP_REASON_UNSPECIFIED) {
    Note("an interrupted search has no trace; one that --time or --nodes stops does");
    return absl::OkStatus();
  }
  if (absl::Status status = TracedTree::Check(result.trace()); !status.ok()) return status;
  if (print_ && !json) Print(RenderTrace(result));
  if (!picture_) return absl::OkStatus();
  const std::string title = PictureTitle(options_->algorithm(), result);
  return AboutPicture(WritePicture(*picture_, TreeAsDot(TracedTree(result.trace()), title)));
}

}  // namespace cutnode::client
