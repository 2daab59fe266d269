#include "client/uci/budget.h"
#include "client/uci/commands.h"
#include "client/uci/options.h"
#include "fuzz.h"

void cutnode::Fuzz(std::string_view input) {
  namespace uci = client::uci;
  const uci::CommandLine order = uci::ParseOrder(input);
  uci::Options options;
  options.Set(uci::ParseSetting(order.arguments)).IgnoreError();
  Require(options.threads >= 1 && options.threads <= uci::kMaxThreads, "an option stays in range");

  const absl::StatusOr<uci::Setup> setup = uci::ParsePosition(order.arguments);
  const uci::Go go = uci::ParseGo(order.arguments, !setup.ok() || setup->white_to_move);
  if (!go.timed()) return;
  const uci::Budget budget = uci::PlanTime(go, {uci::Milliseconds(options.overhead_ms)});
  Require(budget.after_depth.count() >= 0 && budget.after_depth <= budget.on_server &&
              budget.on_server <= budget.searched && budget.searched <= budget.legal &&
              budget.legal <= budget.nothing,
          "a budget's times are in order");
  Require(!go.clock || budget.searched <= go.clock->left, "a search ends before the flag falls");
}
