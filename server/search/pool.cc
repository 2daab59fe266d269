#include "search/pool.h"

#include <sched.h>

#include <algorithm>
#include <utility>

#include "search/team.h"

namespace cutnode {
namespace {

int UsableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

}  // namespace

Pool::Pool(int threads) : threads_(threads), cores_(UsableCores()) {
  try {
    for (int i = 1; i < threads; ++i) helpers_.emplace_back([this] { RunHelper(); });
  } catch (...) {
    Close();  // Or joining those that did start would never end.
    throw;
  }
}

void Pool::Close() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  vacancy_.notify_all();
}

void Pool::Enlist(std::shared_ptr<Team> team) {
  const int seats = team->size();
  {
    const std::lock_guard lock(mutex_);
    members_.push_back({std::move(team), std::vector<bool>(seats)});
    ShareOut();
  }
  if (seats > 1) vacancy_.notify_all();
}

void Pool::Discharge(Team& team) {
  const std::lock_guard lock(mutex_);
  team.SetHelperQuota(0);
  std::erase_if(members_, [&](const Member& member) { return member.team.get() == &team; });
  ShareOut();
  if (!members_.empty()) vacancy_.notify_all();
}

void Pool::MakeWay() {
  constexpr std::chrono::milliseconds kWhile{100};
  making_way_until_.store(Clock::now() + kWhile, std::memory_order_relaxed);
}

bool Pool::making_way() const {
  return Clock::now() < making_way_until_.load(std::memory_order_relaxed);
}

void Pool::ShareOut() {
  std::vector<int> quotas(members_.size());
  int spare = threads_ - static_cast<int>(members_.size());
  for (int seat = 1; seat < threads_ && spare > 0; ++seat) {
    for (size_t i = 0; i < members_.size() && spare > 0; ++i) {
      if (seat >= members_[i].team->size()) continue;
      ++quotas[i];
      --spare;
    }
  }
  for (size_t i = 0; i < members_.size(); ++i) members_[i].team->SetHelperQuota(quotas[i]);
}

void Pool::RunHelper() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    const std::optional<Post> post = TakePost();
    if (!post) {
      vacancy_.wait(lock);
      continue;
    }
    lock.unlock();
    post->team->Serve(post->seat);
    lock.lock();
    LeavePost(*post);
  }
}

std::optional<Pool::Post> Pool::TakePost() {
  for (Member& member : members_) {
    for (int seat = 1; member.team->HasSeat(seat); ++seat) {
      if (member.seated[seat]) continue;
      member.seated[seat] = true;
      return Post{member.team, seat};
    }
  }
  return std::nullopt;
}

void Pool::LeavePost(const Post& post) {
  const auto member = std::ranges::find(members_, post.team, &Member::team);
  if (member == members_.end()) return;
  member->seated[post.seat] = false;
  // The seat may have been given back meanwhile, and this helper may prefer another.
  if (member->team->HasSeat(post.seat)) vacancy_.notify_one();
}

}  // namespace cutnode
