#include "search/parallel/pool.h"

#include <sched.h>

#include <algorithm>
#include <utility>

#include "search/parallel/team.h"

namespace cutnode {
namespace {

int UsableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

}  // namespace

Pool::Pool(int threads) : threads_(threads), cores_(UsableCores()) {
  const auto help = [this] {
    while (const std::optional<Post> post = TakePost()) {
      post->team->Serve(post->seat);
      LeavePost(*post);
    }
  };
  try {
    for (int i = 1; i < threads; ++i) helpers_.emplace_back(help);
  } catch (...) {
    Close();  // Or joining those that did start would never end.
    throw;
  }
}

void Pool::Close() {
  const MutexLock lock(mutex_);
  closing_ = true;
  vacancy_.NotifyAll();
}

void Pool::Enlist(std::shared_ptr<Team> team) {
  const int seats = team->size();
  {
    const MutexLock lock(mutex_);
    members_.push_back({std::move(team), std::vector<bool>(seats)});
    ShareOut();
  }
  if (seats > 1) vacancy_.NotifyAll();
}

void Pool::Discharge(Team& team) {
  const MutexLock lock(mutex_);
  team.SetHelperQuota(0);
  std::erase_if(members_, [&](const Member& member) { return member.team.get() == &team; });
  ShareOut();
  if (!members_.empty()) vacancy_.NotifyAll();
}

void Pool::MakeWay() {
  constexpr std::chrono::milliseconds kWhile{100};  // Spans the gaps in a stream of short calls.
  making_way_until_.store(Clock::now() + kWhile, std::memory_order_relaxed);
}

bool Pool::making_way() const {
  return Clock::now() < making_way_until_.load(std::memory_order_relaxed);
}

// It allocates nothing, since a search that failed for lack of memory must still be discharged.
void Pool::ShareOut() {
  int spare = threads_ - static_cast<int>(members_.size());
  for (Member& member : members_) member.quota = 0;
  for (int seat = 1; seat < threads_ && spare > 0; ++seat) {
    for (Member& member : members_) {
      if (spare == 0 || seat >= member.team->size()) continue;
      ++member.quota;
      --spare;
    }
  }
  for (const Member& member : members_) member.team->SetHelperQuota(member.quota);
}

std::optional<Pool::Post> Pool::TakePost() {
  const MutexLock lock(mutex_);
  for (; !closing_; vacancy_.Wait(mutex_)) {
    for (Member& member : members_) {
      for (int seat = 1; member.team->HasSeat(seat); ++seat) {
        if (member.seated[seat]) continue;
        member.seated[seat] = true;
        return Post{member.team, seat};
      }
    }
  }
  return std::nullopt;
}

void Pool::LeavePost(const Post& post) {
  const MutexLock lock(mutex_);
  const auto member = std::ranges::find(members_, post.team, &Member::team);
  if (member == members_.end()) return;
  member->seated[post.seat] = false;
  // The seat may have been given back meanwhile, and this helper may prefer another.
  if (member->team->HasSeat(post.seat)) vacancy_.NotifyOne();
}

}  // namespace cutnode
