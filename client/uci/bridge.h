#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <thread>

#include "client/text/line_reader.h"
#include "client/uci/backend.h"
#include "client/uci/search.h"

namespace cutnode::client::uci {

// The engine's side of the Universal Chess Interface. It knows no rules: the server judges each
// position, lists its moves and searches it.
//
// Searches run one after another on a thread of their own, so input is read all the while.
class Bridge {
 public:
  // `name` is the engine's, for the GUI to show.
  Bridge(std::string name, const Options& options, Backend& backend, Say say);

  // Obeys `input` until `quit`, its end or `interrupt`. Each `go` has then had its `bestmove`.
  void Serve(LineReader& input, const std::stop_token& interrupt);

 private:
  void Obey(const CommandLine& order);
  void Identify() const;
  void GetReady();
  void Start(Words arguments);
  void Complain(const absl::Status& error) const;

  void ForEachSearch(void (Search::*action)());
  void AwaitSearches();
  void RunSearches(const std::stop_token& done);

  const std::string name_;
  const Options defaults_;
  Backend& backend_;  // The runner's while there are searches, and else the reader's.
  const Say say_;
  Options options_;
  absl::StatusOr<Setup> position_ = Setup();
  uint32_t game_seed_;
  bool debug_ = false;

  std::mutex mutex_;  // Is taken before a search's own.
  std::condition_variable_any searches_changed_;
  std::deque<Search> searches_;  // The first one is running.
  std::jthread runner_;
};

}  // namespace cutnode::client::uci
