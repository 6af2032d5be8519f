// The sweep only compares the ends of free intervals, and each of those is computed once, from one
// point and one segment. So rounding acts like a small change of the distance, which the caller's
// margin covers. Nothing relies on two cells agreeing about a vertex on a disc's rim.
#include "kernel/index/path_sweep.h"

#include <climits>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

constexpr int kNoStart = INT_MAX;
constexpr int kNoSegment = INT_MAX;
// Bisection never makes rows shorter than this share of the polyline.
constexpr double kLeastRow = 1.0 / 4096;
// A sweep may test this many blocks, and this many more for each segment. Beyond that, as on many
// laps, the search of the originals is the quicker way.
constexpr int64_t kBaseWork = 1 << 13;
constexpr int64_t kWorkPerSegment = 32;

// Offsets along a segment.
struct Offsets {
  double low;
  double high;
  bool is_empty = false;
};

// The offsets from `from` to `to`, along a ray, that are within a distance of a point. The distance
// from the ray comes from the perpendicular itself, as a difference of squares would cancel.
template <size_t Dim>
inline Offsets free_offsets(const std::array<double, Dim>& point,
                            const std::array<double, Dim>& origin,
                            const std::array<double, Dim>& direction, Offsets range,
                            double squared_distance) {
  const auto offset = difference(point, origin);
  const double foot = dot(offset, direction);
  const double room = squared_distance - squared_norm(plus_scaled(offset, -foot, direction));
  const double half = std::sqrt(std::abs(room));
  const double low = std::max(foot - half, range.low);
  const double high = std::min(foot + half, range.high);
  return {low, high, std::min(room, high - low) < 0};
}

}  // namespace

template <int Dim>
void SweptSummary<Dim>::assign(const Summary<Dim>& given) {
  summary = &given;
  segments.assign(given);
  lengths.resize(given.vertices.size());
  double total = 0;
  for (int k = 0; k < given.segments(); ++k) {
    total += segments.length(k);
    lengths[k + 1].before = total;
  }
  poll_interrupt(given.segments());
}

template <int Dim>
inline Point<Dim> PathSweep<Dim>::point_on(int segment, double offset) const {
  return plus_scaled(a_->summary->vertices[segment], offset, a_->segments.direction(segment));
}

template <int Dim>
inline double PathSweep<Dim>::measure_before(const Location& at) const {
  const auto* measure = &a_->measures()[at.vertex];
  if (at.fraction == 0) return measure->before;
  return measure->before + at.fraction * (measure[1].before - measure->before);
}

template <int Dim>
inline void PathSweep<Dim>::list_free_intervals(const Row& row, const Point<Dim>& end) {
  const int* const list = candidates_.data();
  FreeInterval* const first = &free_[1];
  FreeInterval* const after = b_->segments.list_free(
      list + row.first_candidate, list + row.end_candidate, end, request_.sharing.distance, first);
  after->segment = kNoSegment;
  free_count_ = after - first;
}

// Works out front.next at the row's end, going along `b` in steps of 1 or -1. Returns the least
// start there. It visits the cells whose top is free, or that are entered from below or the side.
//
// A side between two cells keeps only one start. Where two traversals meet there, the inner bound
// drops one of them, and the outer bound gives both the earlier start and the lower offset.
template <int Dim>
template <int kStep>
int PathSweep<Dim>::propagate(const Row& row, Front& front) {
  const bool is_outer = request_.bound == Bound::kOuter;
  const double squared = request_.sharing.distance * request_.sharing.distance;
  const int fresh_start = static_cast<int>(checkpoints_.size()) - (is_outer ? 1 : 0);
  const Point<Dim>* vertices = b_->summary->vertices.data();
  const Point<Dim> direction = a_->segments.direction(row.segment);
  const Reached* below = front.now.data();
  const Reached* const below_end = below + front.now.size();
  const FreeInterval* free = &free_[kStep > 0 ? 1 : free_count_];
  front.next.clear();
  int earliest = kNoStart;
  // Segments are numbered in the direction of the sweep here, so they are negated going backward.
  const int last_cell = kStep * free_[kStep > 0 ? free_count_ : 1].segment;
  int side_start = kNoStart;
  double side_offset = 0;
  for (int cell = 0;;) {
    cell = side_start != kNoStart ? cell + 1
           : below == below_end   ? kStep * free->segment
                                  : std::min(kStep * free->segment, below->cell);
    if (cell > last_cell) return earliest;
    const int segment = kStep * cell;
    const auto add = [&](int start, double offset) {
      Reached& reached = front.next.emplace_back();
      reached.cell = cell;
      reached.start = start;
      reached.offset = offset;
      earliest = std::min(earliest, start);
    };

    // Further along a segment, the starts are earlier.
    int below_start = kNoStart;
    if (free->segment == segment) {
      double low = kStep > 0 ? free->low : -free->high;
      const double high = kStep > 0 ? free->high : -free->low;
      free += kStep;
      int top_start = std::min(fresh_start, side_start);
      for (; below != below_end && below->cell == cell; ++below) {
        below_start = below->start;
        if (below->offset > high || below_start >= top_start) continue;
        if (below->offset > low) add(top_start, std::exchange(low, below->offset));
        top_start = below_start;
      }
      add(top_start, low);
    } else {
      for (; below != below_end && below->cell == cell; ++below) below_start = below->start;
    }
    if (cell == last_cell) return earliest;
    if (std::min(below_start, side_start) >= fresh_start ||
        b_->summary->is_bridge(segment + kStep)) {
      side_start = kNoStart;
      continue;
    }
    const Offsets side =
        free_offsets(vertices[segment + (kStep > 0 ? 1 : 0)], a_->summary->vertices[row.segment],
                     direction, {row.from, row.to}, squared);
    if (side_offset > side.high) side_start = kNoStart;
    const bool enters_from_below = is_outer ? below_start < fresh_start : below_start <= side_start;
    side_offset = enters_from_below ? side.low : std::max(side_offset, side.low);
    side_start = side.is_empty ? kNoStart : std::min(side_start, below_start);
  }
}

template <int Dim>
inline int PathSweep<Dim>::propagate(const Row& row, const Point<Dim>& end) {
  work_left_ -= static_cast<int64_t>(row.end_candidate - row.first_candidate + forward_.now.size() +
                                     backward_.now.size());
  list_free_intervals(row, end);
  const int earliest = propagate<1>(row, forward_);
  return request_.sharing.directed ? earliest : std::min(earliest, propagate<-1>(row, backward_));
}

// Whether two checkpoints from `start` on are min_span apart. `start` never decreases.
template <int Dim>
bool PathSweep<Dim>::spans_enough(int start) {
  const double span = request_.sharing.min_span;
  if (start <= spanning_ || span <= 0) return true;
  // Points that are closer along the polyline than the span need no look.
  const double least_length = span - a_->lengths.back().before * kLengthSumError;
  for (int later = std::max(short_until_, start) + 1; later < static_cast<int>(checkpoints_.size());
       short_until_ = later++) {
    const Checkpoint& end = checkpoints_[later];
    for (int k = start;
         k < later && end.length_before - checkpoints_[k].length_before >= least_length; ++k) {
      --work_left_;
      if (squared_distance(checkpoints_[k].point, end.point) < span * span) continue;
      spanning_ = k;
      return true;
    }
  }
  return false;
}

// Adds the path from a start to the latest checkpoint, if it counts as shared.
template <int Dim>
inline void PathSweep<Dim>::note_path(int start) {
  const Stretch path = {checkpoints_[start].at, checkpoints_.back().at};
  const bool is_whole_line =
      request_.sharing.whole_lines && path.from == Location{line_first_, 0} &&
      (path.to.vertex == a_->summary->segments() || a_->summary->is_bridge(path.to.vertex));
  if (!is_whole_line && !spans_enough(start)) return;
  if (!parts_.empty() && !(parts_.back().to < path.from)) {
    parts_.back().to = path.to;
    return;
  }
  unshared_ += measure_before(path.from) - (parts_.empty() ? 0 : measure_before(parts_.back().to));
  parts_.push_back(path);
}

// Makes a checkpoint of the end of a row that has been propagated, or that nothing is near.
template <int Dim>
inline void PathSweep<Dim>::finish(const Row& row, const Point<Dim>& end, int earliest_start) {
  const bool is_near = row.first_candidate < row.end_candidate;
  if (is_near) {
    forward_.now.swap(forward_.next);
    backward_.now.swap(backward_.next);
  } else {
    forward_.now.clear();
    backward_.now.clear();
    checkpoints_.clear();
    spanning_ = short_until_ = -1;
  }
  const int previous = static_cast<int>(checkpoints_.size()) - 1;
  const double length = a_->segments.length(row.segment);
  const Location at = row.to >= length ? Location{row.segment + 1, 0}
                                       : Location::on_segment(row.segment, row.to / length);
  checkpoints_.push_back({end, at, a_->lengths[row.segment].before + row.to});
  const int start =
      request_.bound == Bound::kOuter ? std::min(earliest_start_, previous) : earliest_start;
  if (is_near && start != kNoStart) note_path(start);
  earliest_start_ = earliest_start;
}

// Returns the row with a new list of only those candidates that come near its enclosing ball.
template <int Dim>
auto PathSweep<Dim>::narrowed(const Row& row) -> Row {
  const Point<Dim> centre = point_on(row.segment, (row.from + row.to) / 2);
  const double radius = request_.sharing.distance + (row.to - row.from) / 2;
  const size_t first = stacked_;
  const size_t most = first + (row.end_candidate - row.first_candidate);
  if (candidates_.size() < most) candidates_.resize(2 * most);
  int* const list = candidates_.data();
  stacked_ = b_->segments.keep_near(list + row.first_candidate, list + row.end_candidate, centre,
                                    radius, list + first) -
             list;
  work_left_ -= static_cast<int64_t>(row.end_candidate - row.first_candidate);
  return {row.segment, row.from, row.to, first, stacked_};
}

// Whether the earliest path is longer than one beside a line that runs the other way can be.
template <int Dim>
inline bool PathSweep<Dim>::has_lasting_path() const {
  return earliest_start_ != kNoStart &&
         checkpoints_.back().length_before - checkpoints_[earliest_start_].length_before >
             2 * request_.sharing.distance;
}

// Crosses a row at once if the earliest path gets through it, and otherwise in halves.
template <int Dim>
void PathSweep<Dim>::cross(const Row& row) {
  const Point<Dim> end = point_on(row.segment, row.to);
  const bool is_last_level = row.to - row.from <= request_.resolution || work_left_ < 0;
  if (is_last_level || has_lasting_path()) {
    const int earliest_start = propagate(row, end);
    if (is_last_level || earliest_start == earliest_start_) return finish(row, end, earliest_start);
  }
  const size_t stacked = stacked_;
  const bool is_narrow =
      earliest_start_ != kNoStart && row.to - row.from <= 4 * request_.resolution;
  const Row near = is_narrow ? row : narrowed(row);
  if (near.first_candidate == near.end_candidate) return finish(near, end, kNoStart);
  const double middle = (row.from + row.to) / 2;
  cross({row.segment, row.from, middle, near.first_candidate, near.end_candidate});
  cross({row.segment, middle, row.to, near.first_candidate, near.end_candidate});
  stacked_ = stacked;
}

template <int Dim>
void PathSweep<Dim>::start_at(const Row& first_row) {
  const int first = first_row.segment;
  line_first_ = first == 0 || a_->summary->is_bridge(first - 1) ? first : -1;
  const Point<Dim>& vertex = a_->summary->vertices[first];
  forward_.now.clear();
  backward_.now.clear();
  spanning_ = short_until_ = -1;
  // Either bound then gives the free points of the vertex the start 0.
  checkpoints_.resize(request_.bound == Bound::kOuter ? 1 : 0);
  earliest_start_ = propagate(first_row, vertex);
  forward_.now.swap(forward_.next);
  backward_.now.swap(backward_.next);
  checkpoints_.assign(1, {vertex, {first, 0}, a_->lengths[first].before});
}

template <int Dim>
const std::vector<Stretch>& PathSweep<Dim>::run(const SweptSummary<Dim>& a,
                                                const SweptSummary<Dim>& b, const NearBlocks& near,
                                                const SweepRequest& request) {
  a_ = &a;
  b_ = &b;
  request_ = request;
  request_.resolution = std::max(request.resolution, a.lengths.back().before * kLeastRow);
  const int segments = a.summary->segments();
  work_left_ = kBaseWork + kWorkPerSegment * (segments + b.summary->segments());
  stacked_ = near.others.size();
  if (candidates_.size() < stacked_) candidates_.resize(2 * stacked_);
  std::copy(near.others.begin(), near.others.end(), candidates_.begin());
  if (free_.size() <= b.summary->vertices.size()) free_.resize(b.summary->vertices.size() + 1);
  free_[0].segment = -kNoSegment;
  parts_.clear();
  unshared_ = 0;
  forward_.next.clear();
  backward_.next.clear();
  for (int segment = request.first_segment; segment < segments; ++segment) {
    if (a.summary->is_bridge(segment)) continue;
    const int64_t work_before = work_left_;
    const Row row = {segment, 0, a.segments.length(segment),
                     static_cast<size_t>(near.firsts[segment]),
                     static_cast<size_t>(near.firsts[segment + 1])};
    if (segment == request.first_segment || a.summary->is_bridge(segment - 1)) start_at(row);
    if (row.first_candidate < row.end_candidate) {
      cross(row);
    } else {
      // Of several rows that nothing is near, only the last matters.
      while (segment + 1 < segments && near.firsts[segment + 2] == near.firsts[segment] &&
             !a.summary->is_bridge(segment + 1)) {
        ++segment;
      }
      const double length = a.segments.length(segment);
      finish({segment, 0, length, 0, 0}, a.summary->vertices[segment + 1], kNoStart);
    }
    poll_interrupt(1 + work_before - work_left_);

    // No later path starts before this.
    const Location settled =
        (earliest_start_ == kNoStart ? checkpoints_.back() : checkpoints_[earliest_start_]).at;
    const double gap =
        measure_before(settled) - (parts_.empty() ? 0 : measure_before(parts_.back().to));
    if (request.wants_first_part_only && !parts_.empty()) work_left_ = -1;
    if (work_left_ >= 0 && unshared_ + gap <= request.most_unshared) continue;
    if (request.bound == Bound::kInner || segment + 1 == segments) break;
    if (parts_.empty() || parts_.back().to < settled) parts_.push_back({settled, settled});
    parts_.back().to = {segments, 0};
    break;
  }
  return parts_;
}

template struct SweptSummary<2>;
template struct SweptSummary<3>;
template class PathSweep<2>;
template class PathSweep<3>;

}  // namespace frechet
