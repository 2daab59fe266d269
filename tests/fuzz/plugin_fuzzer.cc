#include "engine/catalog.h"
#include "notation.h"

namespace {

// Before libFuzzer starts, so that it counts their coverage.
[[maybe_unused]] const bool kExamplesLoaded = [] {
  for (const char* path : {CUTNODE_PLUGINS "/mnk.so", CUTNODE_PLUGINS "/kalah.so"}) {
    cutnode::AddPlugin(cutnode::plugin::LoadLibrary(path).value()).value();
  }
  return true;
}();

}  // namespace

// The input is "mVARIANT|POSITION" for mnk, and has any other first letter for Kalah.
void cutnode::Fuzz(std::string_view input) {
  const size_t bar = input.find('|', 1);
  if (bar == std::string_view::npos) return;
  CheckNotation({(input[0] == 'm' ? "mnk:" : "kalah:") + std::string(input.substr(1, bar - 1)),
                 input.substr(bar + 1)});
}
