// Chooses the looser and the stricter values for the sweep, and weighs the parts that it returns.
#include "kernel/index/sharing_bounds.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/index/weight_bounds.h"

namespace frechet {
namespace {

// Distances and spans are moved by this share of the magnitudes and of the distance. A point or a
// free interval of the sweep, or a height in the sieve, is off by under 64 roundings of those.
// SharedPaths adds its tolerance, and may move a tiny min_span by 256 of its units.
constexpr double kSummaryMargin = 0x1p-36;
// This covers the same for squares that underflow, and a segment that is taken for a point.
constexpr double kSummaryUnderflow = 4 * kLengthUnderflowError;
static_assert(kSummaryMargin >
              64 * kOneRounding + 2 * (kSharedPathTolerance + 256) * kPlacedPointError);
static_assert(kSummaryUnderflow > (kSharedPathTolerance + 256) * kLeastSquarableLength);

// The share of min_span by which the true span of a path may differ from what SharedPaths goes by.
// span_end() is off by 0.5%, and on the globe by 0.3% more up to kLongestGlobeSpan.
constexpr double kSpanMargin = 0.0125;
constexpr double kLongestGlobeSpan = 1e6;
static_assert(kSpanMargin > 1 - kSpanTolerance + 0.003 && kSpanMargin > 0.005 + 0.003);

// The resolutions of the sweeps, as shares of min_span. Lines that run against each other are
// followed for twice the distance, which is half the default span. A coverage needs rows short
// enough that two more of them do not make up the rest. For a single path, a rough sweep settles
// most rows.
constexpr double kCoverageResolution = 0.15;
constexpr std::array<double, 2> kPathResolutions = {1.0 / 4, 1.0 / 32};

// A pair is left in doubt if the sieve leaves more cells than this for each segment.
constexpr size_t kMostCellsPerSegment = 48;
// So is every pair that passes the sieve of a longer query than this. Its pieces have too many
// segments, and the search of the originals, which has a tree of boxes, is quicker than a sweep.
constexpr int kMostQuerySegments = 32 * Pieces::kCount;

template <int Dim>
double rounding_in(const Box<Dim>& box, double distance) {
  return (std::min(box.magnitude(), kMaxCoordinate) + distance) * kSummaryMargin +
         kSummaryUnderflow;
}

template <int Dim>
SweptSummary<Dim> swept(const Summary<Dim>& summary) {
  SweptSummary<Dim> result;
  result.assign(summary);
  return result;
}

// A lower bound on the span of each of the original's lines.
template <int Dim>
double least_span_of(const Summary<Dim>& summary) {
  if (summary.hides_gaps) return 0;
  double least = kInfinity;
  double squared = 0;
  for (int first = 0, vertex = 1; vertex <= summary.segments(); ++vertex) {
    squared =
        std::max(squared, squared_distance(summary.vertices[first], summary.vertices[vertex]));
    if (vertex < summary.segments() && !summary.is_bridge(vertex)) continue;
    least = std::min(least, std::sqrt(std::exchange(squared, 0)));
    first = vertex + 1;
  }
  return least - 2 * summary.error;
}

Sharing clamped(Sharing sharing) {
  sharing.distance = std::min(sharing.distance, kMaxDistance);
  sharing.min_span = std::min(sharing.min_span, 4 * kMaxDistance);
  return sharing;
}

}  // namespace

template <int Dim>
SharingBounds<Dim>::SharingBounds(const Summary<Dim>& query, SharingRelation relation,
                                  const Sharing& sharing, double fraction)
    : relation_(relation),
      sharing_(clamped(sharing)),
      fraction_(fraction),
      query_(swept(query)),
      query_rounding_(rounding_in(query.box, sharing_.distance)),
      least_query_span_(least_span_of(query)),
      sieve_(query, relation == SharingRelation::kSimilar ? query.weights : query_.lengths,
             sharing_.distance + query.error + query_rounding_) {}

// Whether these pieces can hold a path, and for kSimilar the fraction of the query's weight.
template <int Dim>
bool SharingBounds<Dim>::are_enough(const Pieces& near) const {
  return !near.empty() && (relation_ != SharingRelation::kSimilar ||
                           query_.measures().back().before <= kLeastSquarableLength ||
                           near.size() >= (fraction_ - kCoverageFilterMargin) * Pieces::kCount);
}

template <int Dim>
bool SharingBounds<Dim>::is_long_enough(int pieces) const {
  return pieces * query_.lengths.back().before * (1 + kLengthSumError) >=
         least_query_length_ * Pieces::kCount;
}

// The pieces of kSimilar are of equal weight, so their number says nothing of length.
template <int Dim>
bool SharingBounds<Dim>::has_long_run(const Pieces& near) const {
  if (relation_ == SharingRelation::kSimilar) return true;
  int longest = 0;
  near.for_each_run([&](int first, int last) { longest = std::max(longest, last - first + 1); });
  return is_long_enough(longest);
}

// Whether some of the row's segments can follow enough pieces in the query's direction. This is a
// rough sweep, whose cells are runs of pieces. At a vertex, a path is in a run of both segments.
template <int Dim>
bool SharingBounds<Dim>::advances_enough(int first_segment, int end_segment) const {
  if (relation_ == SharingRelation::kSimilar || !sharing_.directed) return true;
  struct Run {
    int first;
    int last;
    // The earliest piece of any path into this run.
    int start;
  };
  std::array<std::array<Run, Pieces::kCount / 2>, 2> runs;
  int previous_count = 0;
  for (int segment = first_segment; segment < end_segment; ++segment) {
    const auto& previous = runs[segment % 2];
    auto& current = runs[1 - segment % 2];
    int count = 0;
    int longest = 0;
    near_pieces_[segment].for_each_run([&](int first, int last) {
      int start = first;
      for (int k = 0; k < previous_count && previous[k].first <= last; ++k) {
        if (previous[k].last >= first) start = std::min(start, previous[k].start);
      }
      current[count++] = {first, last, start};
      longest = std::max(longest, last - start + 1);
    });
    if (is_long_enough(longest)) return true;
    previous_count = count;
  }
  return false;
}

// A shared path leaves one that spans this much on the measured summary, or else a whole line.
//
// The sweep sees a path through the first vertex of a ring as two, of which one has half the span.
// With rings on both sides it may see three. A coverage must count them all, however short. Any
// line of a row that hides its gaps may be a ring, or short.
template <int Dim>
double SharingBounds<Dim>::outer_span(const Summary<Dim>& row, Measured measured) const {
  const Summary<Dim>& query = *query_.summary;
  const int cuts = (row.may_have_rings || row.hides_gaps ? 1 : 0) + (query.may_have_rings ? 1 : 0);
  double span = sharing_.min_span * (1 - kSpanMargin);
  if (Dim == 3) span = std::min(span, kLongestGlobeSpan * (1 - kSpanMargin));
  if (cuts > 0 && relation_ == SharingRelation::kSimilar) return 0;
  if (cuts > 0 && sharing_.whole_lines)
    span = std::min(span, measured == Measured::kRow ? least_span_of(row) : least_query_span_);
  return span / (cuts + 1) - 2 * (measured == Measured::kRow ? row : query).error - 2 * rounding_;
}

// The least span on one summary of anything that counts, whichever side is measured. It may be a
// whole line, or a third of one.
template <int Dim>
double SharingBounds<Dim>::least_span_on(const Summary<Dim>& row, Measured side) const {
  const double leash = sharing_.distance + row.error + query_.summary->error + rounding_;
  double least = kInfinity;
  for (const Measured measured : {Measured::kRow, Measured::kQuery}) {
    const bool on_row = measured == Measured::kRow;
    if (relation_ == (on_row ? SharingRelation::kQueryAlongRow : SharingRelation::kRowAlongQuery))
      continue;
    double span = outer_span(row, measured);
    if (sharing_.whole_lines)
      span = std::min(span, on_row ? least_span_of(row) : least_query_span_);
    least = std::min(least, measured == side ? span : span - 2 * leash);
  }
  return least - rounding_;
}

template <int Dim>
bool SharingBounds<Dim>::may_match(const Box<Dim>& box) const {
  return are_enough(sieve_.near(box, rounding_in(box, 0)));
}

// A *visit* is a run of the row's segments that are all near something. Every path lies within one.
// This forgets the near pieces of the visits that are too short for a path, and returns the rest.
template <int Dim>
Pieces SharingBounds<Dim>::keep_long_visits(const Summary<Dim>& row) {
  const double least_span = std::max(least_span_on(row, Measured::kRow), 0.0);
  Pieces kept;
  for (int first = 0, end = 0; first < row.segments(); first = end + 1) {
    Pieces visited;
    auto box = Box<Dim>::around(row.vertices[first]);
    for (end = first; end < row.segments() && !near_pieces_[end].empty(); ++end) {
      visited |= near_pieces_[end];
      box.extend(Box<Dim>::around(row.vertices[end + 1]));
    }
    if (end == first) continue;
    if (squared_span(box, box) >= least_span * least_span && has_long_run(visited) &&
        advances_enough(first, end)) {
      kept |= visited;
    } else {
      std::fill(near_pieces_.begin() + first, near_pieces_.begin() + end, Pieces());
    }
  }
  return kept;
}

template <int Dim>
bool SharingBounds<Dim>::may_match(const Summary<Dim>& row) {
  const double row_rounding = rounding_in(row.box, 0);
  rounding_ = query_rounding_ + row_rounding;
  if (near_pieces_.size() < row.vertices.size()) near_pieces_.resize(row.vertices.size());
  const Pieces near = sieve_.near(row.vertices, row.error + row_rounding, near_pieces_.data());
  if (!are_enough(near)) return false;
  // Any stretch of the query is at least as long as its span.
  least_query_length_ = least_span_on(row, Measured::kQuery);
  return has_long_run(near) && are_enough(keep_long_visits(row));
}

// Whether the segments that are near no piece are already too much of the row.
template <int Dim>
bool SharingBounds<Dim>::strays_too_far() {
  if (row_.summary->hides_gaps) return false;
  visits_.clear();
  for (int segment = 0; segment < row_.summary->segments(); ++segment) {
    if (near_pieces_[segment].empty()) continue;
    if (visits_.empty() || visits_.back().to.vertex < segment)
      visits_.push_back({{segment, 0}, {}});
    visits_.back().to = {segment + 1, 0};
  }
  return WeightBounds<Dim>(row_, sharing_.distance, rounding_).most_share(visits_) <
         fraction_ - kCoverageFilterMargin;
}

// Turns the near pieces of each of the row's segments into segments. Returns false if there are too
// many.
template <int Dim>
bool SharingBounds<Dim>::list_near_segments() {
  const Summary<Dim>& row = *row_.summary;
  const Summary<Dim>& query = *query_.summary;
  if (query.segments() > kMostQuerySegments) return false;
  const size_t most = kMostCellsPerSegment * (row.vertices.size() + query.vertices.size());
  std::vector<int>& others = near_row_.others;
  others.clear();
  near_row_.firsts.assign(row.vertices.size(), 0);
  for (int segment = 0; segment < row.segments(); ++segment) {
    if (!near_pieces_[segment].empty() && !row.is_bridge(segment)) {
      int other = 0;
      near_pieces_[segment].for_each_run([&](int first, int last) {
        other = std::max(other, sieve_.first_segment(first));
        for (; other <= sieve_.last_segment(last); ++other) {
          if (!query.is_bridge(other)) others.push_back(other);
        }
      });
      if (others.size() > most) return false;
    }
    near_row_.firsts[segment + 1] = static_cast<int>(others.size());
    poll_interrupt(1 + near_row_.firsts[segment + 1] - near_row_.firsts[segment]);
  }
  return true;
}

// This is a counting sort.
template <int Dim>
void SharingBounds<Dim>::transpose_near_segments() {
  std::vector<int>& firsts = near_query_.firsts;
  firsts.assign(query_.summary->vertices.size(), 0);
  for (const int other : near_row_.others) ++firsts[other];
  for (size_t k = 1; k < firsts.size(); ++k) firsts[k] += firsts[k - 1];
  near_query_.others.resize(near_row_.others.size());
  for (int segment = row_.summary->segments() - 1; segment >= 0; --segment) {
    for (int k = near_row_.firsts[segment]; k < near_row_.firsts[segment + 1]; ++k)
      near_query_.others[--firsts[near_row_.others[k]]] = segment;
  }
}

// Returns null if there can be no inner bound.
template <int Dim>
const std::vector<Stretch>* SharingBounds<Dim>::sweep(Measured measured, Bound bound,
                                                      double resolution, int first_segment,
                                                      double most_unshared) {
  const Summary<Dim>& row = *row_.summary;
  const bool on_row = measured == Measured::kRow;
  const double error = row.error + query_.summary->error + rounding_;
  Sharing sharing = sharing_;
  if (bound == Bound::kOuter) {
    sharing.distance += error;
    sharing.min_span = outer_span(row, measured);
  } else {
    sharing.distance -= error;
    if (sharing.distance <= rounding_ || row.hides_gaps ||
        (Dim == 3 && sharing.min_span > kLongestGlobeSpan)) {
      return nullptr;
    }
    if (sharing.min_span > 0) {
      sharing.min_span = sharing.min_span * (1 + kSpanMargin) +
                         2 * ((on_row ? row : *query_.summary).error + rounding_);
    }
  }
  const SweepRequest request = {bound,
                                sharing,
                                resolution * std::max(sharing_.min_span, sharing_.distance),
                                first_segment,
                                relation_ != SharingRelation::kSimilar,
                                most_unshared};
  return on_row ? &sweep_.run(row_, query_, near_row_, request)
                : &sweep_.run(query_, row_, near_query_, request);
}

template <int Dim>
Candidacy SharingBounds<Dim>::test_path(Measured measured) {
  int first_segment = 0;
  for (const double resolution : kPathResolutions) {
    const auto* outer = sweep(measured, Bound::kOuter, resolution, first_segment, kInfinity);
    if (outer->empty()) return Candidacy::kNo;
    first_segment = outer->front().from.vertex;
    const auto* inner = sweep(measured, Bound::kInner, resolution, first_segment, kInfinity);
    if (inner != nullptr && !inner->empty()) return Candidacy::kYes;
  }
  return Candidacy::kMaybe;
}

// Whether the outer bound on one side's coverage is under the fraction, or the inner one over it.
template <int Dim>
bool SharingBounds<Dim>::settles_coverage(Measured measured, Bound bound) {
  const SweptSummary<Dim>& side = measured == Measured::kRow ? row_ : query_;
  if (side.summary->hides_gaps) return false;
  const WeightBounds<Dim> weights(side, sharing_.distance, rounding_);
  const auto* parts =
      sweep(measured, bound, kCoverageResolution, 0, weights.hopeless_measure(1 - fraction_));
  if (parts == nullptr) return false;
  return bound == Bound::kOuter ? weights.most_share(*parts) < fraction_ - kCoverageFilterMargin
                                : weights.least_share(*parts) > fraction_ + kCoverageFilterMargin;
}

template <int Dim>
Candidacy SharingBounds<Dim>::test_coverages() {
  if (settles_coverage(Measured::kQuery, Bound::kOuter) ||
      settles_coverage(Measured::kRow, Bound::kOuter)) {
    return Candidacy::kNo;
  }
  return settles_coverage(Measured::kRow, Bound::kInner) &&
                 settles_coverage(Measured::kQuery, Bound::kInner)
             ? Candidacy::kYes
             : Candidacy::kMaybe;
}

template <int Dim>
Candidacy SharingBounds<Dim>::test(const Summary<Dim>& row) {
  if (!may_match(row)) return Candidacy::kNo;
  row_.assign(row);
  if (relation_ == SharingRelation::kSimilar && strays_too_far()) return Candidacy::kNo;
  if (!list_near_segments()) return Candidacy::kMaybe;
  if (relation_ == SharingRelation::kRowAlongQuery) return test_path(Measured::kRow);
  transpose_near_segments();
  return relation_ == SharingRelation::kSimilar ? test_coverages() : test_path(Measured::kQuery);
}

template class SharingBounds<2>;
template class SharingBounds<3>;

}  // namespace frechet
