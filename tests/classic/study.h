// Running the algorithms through the engine.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/engine.h"

namespace cutnode {

// A sanitizer makes each trial many times slower, and needs only a few to reach all the code.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr int kEffort = 1;
#else
inline constexpr int kEffort = 20;
#endif

inline constexpr std::string_view kWorkedExample =
    "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]";
inline constexpr std::array kPapers = {"alphabeta", "pvs", "sss", "sss2", "mt-sss-alive", "pns"};

inline SearchResult Study(const SearchRequest& request) {
  static const std::unique_ptr<Engine> engine = Engine::Create(2, size_t{1} << 20).value();
  return engine->Search(request, StopSignal()).value();
}

inline SearchResult Solve(std::string game, std::string_view position, std::string_view algorithm,
                          const SearchOptions& options = {}) {
  return Study({{std::move(game), position}, std::string(algorithm), options});
}

inline SearchResult Traced(std::string game, std::string_view position, std::string_view algorithm,
                           const SearchOptions& options = {}) {
  return Study({{std::move(game), position}, std::string(algorithm), options, /*trace=*/true});
}

inline std::vector<Value> LeafValues(const SearchResult& result) {
  std::vector<Value> values;
  for (const TraceLeaf& leaf : result.trace->leaves) values.push_back(leaf.value);
  return values;
}

inline std::vector<std::vector<std::string>> LeafPaths(const SearchResult& result) {
  std::vector<std::vector<std::string>> paths;
  for (const TraceLeaf& leaf : result.trace->leaves)
    paths.push_back(result.trace->PathTo(leaf.node));
  return paths;
}

inline std::vector<Value> ProbeValues(const SearchResult& result) {
  std::vector<Value> values;
  values.reserve(result.findings.probes.size());
  for (const ProbeRecord& probe : result.findings.probes) values.push_back(probe.value);
  return values;
}

}  // namespace cutnode
