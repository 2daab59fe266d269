#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <thread>
#include <vector>

#include "common/mutex.h"
#include "search/parallel/pacer.h"

namespace cutnode {

class Team;

// The helper threads of all searches. Thread-safe; it must outlive those searches.
//
// Each search brings its own thread, so none waits for the pool. Of `threads`, those that the
// running searches leave over are shared out evenly among them, and shared out anew whenever one
// comes or goes.
class Pool {
 public:
  explicit Pool(int threads);
  ~Pool() { Close(); }

  int threads() const { return threads_; }
  // The processors that this process may run on.
  int cores() const { return cores_; }

  void Enlist(std::shared_ptr<Team> team);
  void Discharge(Team& team);

  // For a short while, searching threads often offer their cores to any thread that waits for one.
  // Not always, since a thread that does so loses its fair share against other programs.
  void MakeWay();
  bool making_way() const;

  // Call before any search. A quota of all the cores cannot be overspent, and needs no pacer.
  void SetCpuQuota(double cores) {
    if (cores < cores_) pacer_.emplace(cores);
  }
  Pacer* pacer() { return pacer_ ? &*pacer_ : nullptr; }

 private:
  struct Member {
    std::shared_ptr<Team> team;
    std::vector<bool> seated;  // By seat.
    int quota = 0;
  };
  struct Post {
    std::shared_ptr<Team> team;
    int seat;
  };

  void Close();
  // Waits for a seat that needs a helper. Nothing once the pool closes.
  std::optional<Post> TakePost();
  void LeavePost(const Post& post);
  void ShareOut() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const int threads_;
  const int cores_;
  std::atomic<std::chrono::steady_clock::time_point> making_way_until_{};
  std::optional<Pacer> pacer_;
  Mutex mutex_;
  CondVar vacancy_;
  std::vector<Member> members_ ABSL_GUARDED_BY(mutex_);  // Oldest first.
  bool closing_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<std::jthread> helpers_;
};

}  // namespace cutnode
