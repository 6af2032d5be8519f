// The observer that turns a decision into a certificate. It records what each stage of the decider
// reports, and then builds the proof from the records of the stage that found the answer.
#pragma once

#include <vector>

#include "kernel/certificate/certificate.h"
#include "kernel/certificate/cut_search.h"
#include "kernel/decide/push_log.h"

namespace frechet {

class Witness : public PushLog {
 public:
  static constexpr bool kBuildsProof = true;

  Witness() : PushLog(kLoggedBits) {}

  void walk_started(const Corner& corner) {
    corners_.reserve(kUsualRecords);
    corners_.assign(1, corner);
  }
  void walked_to(const Corner& corner) { corners_.push_back(corner); }

  void end_blocked(const Corner& corner) { corners_.assign(1, corner); }
  template <int Dim>
  void box_side_blocked(const Curve<Dim>& curve, int axis, int d, BoxSide side) {
    line_blocked(1 - axis, curve.extreme_vertex(d, side));
  }
  void line_blocked(int axis, int vertex) { blocked_line_ = {axis, vertex, 0, 0}; }

  template <class Traversal>
  void traversed(const Traversal& lowest) {
    lowest.for_each_crossing([&](int axis, int vertex, const ExactLocation& location) {
      add_crossing(axis, vertex, location);
    });
  }

  void line_scanned(int axis, int vertex, int from, int to, const Intervals& free) {
    make_room(walls_);
    int low = vertex_slot(from);
    for (const Interval& interval : free) {
      if (is_segment(interval.start.slot)) {
        walls_.push_back({axis, vertex, low, interval.start.slot});
      }
      low = interval.end;
    }
    if (free.empty() || is_segment(low)) walls_.push_back({axis, vertex, low, vertex_slot(to)});
  }

  int reached(const Arrival& arrival) {
    make_room(arrivals_);
    arrivals_.push_back(arrival);
    return static_cast<int>(arrivals_.size());
  }
  void end_reached(int trace) { end_trace_ = trace; }

  // Builds the proof. It must be called after the decision that this object observed.
  template <int Dim>
  Certificate certificate(const FreeSpace<Dim>& space, Decision decision) const {
    const auto [within, stage] = decision;
    std::vector<Step> steps;
    if (stage == Stage::kComplete) {
      steps = within ? traversal(space.end()) : find_cut(space, walls_);
    } else if (stage == Stage::kLowestTraversal) {
      steps = within ? crossings_ : chain_cut();
    } else {
      steps = within || stage == Stage::kEndPoints ? walk() : line_cut(space.end());
    }
    return finished(within, std::move(steps), {space.curve(0).size(), space.curve(1).size()});
  }

 private:
  static constexpr int kLoggedBits = 24;
  static constexpr size_t kUsualRecords = 256;

  template <class Record>
  static void make_room(std::vector<Record>& records) {
    if (records.empty()) records.reserve(kUsualRecords);
    if (records.size() > kMaxCertificateRecords) throw CertificateTooLarge();
  }

  void add_crossing(int axis, int vertex, const ExactLocation& location);
  std::vector<Step> chain_cut() const;
  std::vector<Step> walk() const;
  std::vector<Step> line_cut(const Corner& end) const;
  std::vector<Step> traversal(const Corner& end) const;
  static Certificate finished(bool within, std::vector<Step> steps,
                              const std::array<int, 2>& sizes);

  std::vector<Corner> corners_;
  Wall blocked_line_{};
  std::vector<Step> crossings_;
  std::vector<Wall> walls_;
  std::vector<Arrival> arrivals_;  // trace t is arrivals_[t - 1]
  int end_trace_ = 0;
};

}  // namespace frechet
