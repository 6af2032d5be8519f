// Improves a short traversal until it is locally correct.
//
// A *peak* is a leash that is at least as long as both its neighbours. A traversal is optimal in
// every part exactly if no peak can be lowered by matching the curves anew between shorter leashes
// on either side of it. So the peaks are tested, highest first, and one that can be lowered gets a
// new traversal around it.
#include "kernel/matching/matching.h"

#include <queue>

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/scan.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/within.h"
#include "kernel/exact/critical_values.h"
#include "kernel/matching/short_traversal.h"
#include "kernel/measure/distance.h"

namespace frechet {
namespace {

// Work is counted in leashes that are looked at, never in time, so that no result depends on the
// machine.
constexpr int64_t kWorkPerLeash = 24;
constexpr int64_t kAmpleWorkPerLeash = 100'000;
constexpr int64_t kCostOfTest = 4;
constexpr int64_t kCostOfRematch = 64;
// At most this many ends are tried on each side of a peak.
constexpr size_t kMostEqualPeaks = 6;

// Lowers the peaks of a traversal until none gives way, or the work runs out.
template <int Dim>
class Tightener {
 public:
  Tightener(const Curve<Dim>& a, const Curve<Dim>& b, double distance)
      : a_(a),
        b_(b),
        rounding_(4 * rounding_of(a, b, distance) + kLeastSquarableLength),
        leashes_(a.last() + b.last(), Leash{Location{a.last(), 0}, Location{b.last(), 0}}),
        lengths_(leashes_.size()),
        work_left_((a.size() + b.size()) * (a.size() + b.size() <= kMostVerticesFullyTightened
                                                ? kAmpleWorkPerLeash
                                                : kWorkPerLeash)) {
    const std::vector<Leash> inner = short_traversal(a, b, distance);
    leashes_.front() = Leash();
    std::copy(inner.begin(), inner.end(), leashes_.begin() + 1);
    update_lengths(0, static_cast<int>(leashes_.size()) - 1);
  }

  std::vector<Leash> finish() {
    add_range(0, static_cast<int>(leashes_.size()) - 1);
    while (!ranges_.empty() && work_left_ > 0) {
      const Range range = ranges_.top();
      ranges_.pop();
      if (lower_peak(range)) {
        add_range(range.first, range.last);
      } else {
        add_range(range.first, range.peak - 1);
        add_range(range.peak + 1, range.last);
      }
    }
    return std::move(leashes_);
  }

 private:
  // A run of leashes whose first and last are fixed, with the highest peak between them.
  struct Range {
    int first;
    int last;
    int peak;
    double height;

    bool operator<(const Range& other) const {
      return std::tie(height, peak) < std::tie(other.height, other.peak);
    }
  };

  void update_lengths(int first, int last) {
    for (int k = first; k <= last; ++k) {
      lengths_[k] = distance_between(point_at(a_, leashes_[k][0]), point_at(b_, leashes_[k][1]));
    }
  }

  // Queues the range if it has a peak. Of equal peaks it takes one near the middle, which keeps the
  // ranges balanced.
  void add_range(int first, int last) {
    Range range = {first, last, -1, rounding_};
    for (int k = first + 1; k < last; ++k) {
      const double height = lengths_[k];
      if (height < range.height || height + rounding_ < std::max(lengths_[k - 1], lengths_[k + 1]))
        continue;
      if (height > range.height || 2 * k <= first + last) range = {first, last, k, height};
    }
    spend(last - first + 1);
    if (range.peak >= 0) ranges_.push(range);
  }

  // Lists where a new traversal around the peak could end, on the side that `step` points to. A
  // *valley* is a run of leashes that are no longer than `below`, and its end is the one farthest
  // from the peak. The search passes over equal peaks, and stops at a longer leash. It returns the
  // ends of the first few valleys, and of the last.
  std::vector<int> valley_ends(const Range& range, int step, double below) const {
    std::vector<int> ends;
    const int last = step > 0 ? range.last : range.first;
    for (int k = range.peak; k != last && lengths_[k + step] <= range.height + rounding_;) {
      k += step;
      if (lengths_[k] > below || (k != last && lengths_[k + step] <= below)) continue;
      if (ends.size() == kMostEqualPeaks) ends.pop_back();
      ends.push_back(k);
    }
    return ends;
  }

  // Returns whether the peak was lowered. Some equal peaks can be lowered only together, and others
  // only one at a time, so every pair of ends is tried.
  bool lower_peak(const Range& range) {
    const double below = range.height * (1 - kLeastPeakDrop) - rounding_;
    const std::vector<int> lasts = valley_ends(range, 1, below);
    for (const int first : valley_ends(range, -1, below)) {
      for (const int last : lasts) {
        if (rematch(first, last, range.peak, below)) return true;
      }
    }
    return false;
  }

  // Replaces the leashes between `first` and `last`, if they can all be within the limit.
  bool rematch(int first, int last, int peak, double limit) {
    if (limit <= 0 || work_left_ <= 0) return false;
    const Stretch on_a = {leashes_[first][0], leashes_[last][0]};
    const Stretch on_b = {leashes_[first][1], leashes_[last][1]};
    if (is_far(a_, leashes_[peak][0], b_, on_b, limit) ||
        is_far(b_, leashes_[peak][1], a_, on_a, limit)) {
      return false;
    }
    spend(kCostOfTest * (last - first + kFanout));
    const Excerpt<Dim> a(a_, on_a);
    const Excerpt<Dim> b(b_, on_b);
    if (!within(a.curve(), b.curve(), limit)) return false;
    spend(kCostOfRematch * (last - first + kFanout));
    int next = first + 1;
    for (const Leash& leash :
         short_traversal(a.curve(), b.curve(), distance(a.curve(), b.curve()))) {
      leashes_[next++] = {a.in_whole(leash[0]), b.in_whole(leash[1])};
    }
    // An end of an excerpt may lie on a vertex, which then gets no new leash. The entries that are
    // left over repeat the last leash.
    std::fill(leashes_.begin() + next, leashes_.begin() + last, leashes_[last]);
    update_lengths(first, last);
    return true;
  }

  // Whether the point `at` of one curve is beyond the limit from all segments of a part of the
  // other. This saves most decisions, because a peak is usually a vertex that is already tied to
  // its nearest point.
  static bool is_far(const Curve<Dim>& own, const Location& at, const Curve<Dim>& other,
                     const Stretch& part, double limit) {
    const int from = std::min(part.from.vertex, other.last() - 1);
    return !scans<Dim>.touches(other, from, std::max(part.to.ceiling(), from + 1),
                               point_at(own, at), Radius(limit));
  }

  void spend(int64_t work) {
    work_left_ -= work;
    poll_interrupt(work);
  }

  const Curve<Dim>& a_;
  const Curve<Dim>& b_;
  double rounding_;
  // There is one leash for each vertex of either curve, so one that joins two vertices may appear
  // twice.
  std::vector<Leash> leashes_;
  std::vector<double> lengths_;
  int64_t work_left_;
  std::priority_queue<Range> ranges_;
};

// A Curve stores a lone vertex twice. This moves a leash from the copy back to the vertex.
template <int Dim>
Leash on_given_vertices(const Curve<Dim>& a, const Curve<Dim>& b, const Leash& leash) {
  return {a.size() == 1 ? Location() : leash[0], b.size() == 1 ? Location() : leash[1]};
}

}  // namespace

template <int Dim>
std::vector<Leash> optimal_traversal(const Curve<Dim>& a, const Curve<Dim>& b) {
  std::vector<Leash> leashes = Tightener<Dim>(a, b, distance(a, b)).finish();
  for (Leash& leash : leashes) leash = on_given_vertices(a, b, leash);
  leashes.erase(std::unique(leashes.begin(), leashes.end()), leashes.end());
  return leashes;
}

template <int Dim>
Leash longest_leash(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  // This avoids squared_distance(), which may underflow.
  const auto length = [&](const Leash& leash) {
    return CriticalValues<Dim>::between_points(point_at(a, leash[0]), point_at(b, leash[1]));
  };
  const std::optional<Leash> forced = bottleneck(a, b, distance);
  if (forced && std::abs(length(*forced) - distance) <= rounding_of(a, b, distance)) {
    return on_given_vertices(a, b, *forced);
  }
  const std::vector<Leash> leashes = optimal_traversal(a, b);
  return *std::max_element(leashes.begin(), leashes.end(),
                           [&](const Leash& x, const Leash& y) { return length(x) < length(y); });
}

template std::vector<Leash> optimal_traversal(const Curve<2>&, const Curve<2>&);
template std::vector<Leash> optimal_traversal(const Curve<3>&, const Curve<3>&);
template Leash longest_leash(const Curve<2>&, const Curve<2>&, double);
template Leash longest_leash(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet
