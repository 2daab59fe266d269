#include "client/formats/splitter.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "client/text/tidy.h"

namespace cutnode::client {
namespace {

// Whoever writes a line into a pipe may be waiting for the answer.
constexpr std::chrono::milliseconds kPatienceForMore(250);

class LineSplitter final : public Splitter {
  void Add(const Line& raw) override {
    const absl::StatusOr<std::string> tidy = raw.text.ok() ? Tidy(*raw.text) : raw.text;
    if (!tidy.ok()) return Found({raw.number, tidy});
    if (tidy->find_first_not_of(" \t\v\f,;") != std::string::npos)
      Found({raw.number, std::string(Trim(*tidy))});
  }
  void End() override {}
  bool MayBeComplete() const override { return false; }
};

}  // namespace

void Splitter::Found(Line record) {
  for (Splitter* later = next_; later != nullptr; later = later->next_) later->MakeWay();
  records_->push_back(std::move(record));
}

Chain::Chain(std::vector<std::unique_ptr<Splitter>> splitters) : splitters_(std::move(splitters)) {
  for (size_t i = 0; i < splitters_.size(); ++i) {
    splitters_[i]->records_ = &records_;
    if (i > 0) splitters_[i - 1]->next_ = splitters_[i].get();
  }
}

std::optional<Line> Chain::Next(LineReader& reader, std::chrono::milliseconds patience) {
  while (records_.empty()) {
    const bool pausable = std::ranges::any_of(splitters_, &Splitter::MayBeComplete);
    if (const std::optional<Line> raw =
            reader.NextRaw(pausable ? std::min(patience, kPatienceForMore) : patience)) {
      Add(*raw);
      continue;
    }
    const bool over = reader.ended();
    if (!reader.status().ok() || (!over && (!pausable || patience < kPatienceForMore)))
      return std::nullopt;
    for (const auto& splitter : splitters_) {
      if (over || splitter->MayBeComplete()) splitter->End();
    }
    if (over && records_.empty()) return std::nullopt;
  }
  Line record = std::move(records_.front());
  records_.pop_front();
  return record;
}

void Chain::Add(const Line& raw) {
  Splitter& last = *splitters_.back();
  if (!last.Claims(raw)) return splitters_.front()->Add(raw);
  for (size_t i = 0; i + 1 < splitters_.size(); ++i) splitters_[i]->End();
  last.Add(raw);
}

std::unique_ptr<Splitter> SplitLines() { return std::make_unique<LineSplitter>(); }

}  // namespace cutnode::client
