// Chooses the looser and the stricter values for the sweep, and weighs the parts that it returns.
#include "kernel/index/sharing_bounds.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/index/weight_bounds.h"

namespace frechet {
namespace {

constexpr int kBlockSize = SegmentBlock<2>::kSize;

// The share of min_span by which the true span of a path may differ from what SharedPaths goes by.
// span_end() is off by 0.5%, and on the globe by 0.3% more up to kLongestGlobeSpan.
constexpr double kSpanMargin = 0.0125;
static_assert(kSpanMargin > 1 - kSpanTolerance + 0.003 && kSpanMargin > 0.005 + 0.003);

// The resolutions of the sweeps, as shares of min_span. Lines that run against each other are
// followed for twice the distance, which is half the default span. A coverage needs rows short
// enough that two more of them do not make up the rest.
constexpr double kCoverageResolution = 0.16;
constexpr double kPathResolution = 0.05;
// Rows that are shorter than this share of the distance settle few more paths.
constexpr double kFinestPathResolution = 0.4;

// A row that is near this many of the query's pieces is usually similar. It only orders the tests.
constexpr int kPiecesOfLikelyMatch = Pieces::kCount * 31 / 32;

// A pair is left in doubt if the sieve leaves more blocks than this for each segment.
constexpr size_t kMostBlocksPerSegment = 12;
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

// A lower bound on the span of each of the original's lines. Any bound over `enough` may be
// returned.
template <int Dim>
double least_span_of(const Summary<Dim>& summary, double enough) {
  if (summary.hides_gaps) return 0;
  if (summary.bridges.empty()) {
    const double by_ends =
        distance_between(summary.vertices.front(), summary.vertices.back()) - 2 * summary.error;
    if (by_ends >= enough) return by_ends;
  }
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
      least_query_span_(least_span_of(query, sharing_.min_span)),
      sieve_(make_sieve(SieveFor::kSegments)) {}

template <int Dim>
Sieve<Dim> SharingBounds<Dim>::make_sieve(SieveFor purpose) const {
  const Summary<Dim>& query = *query_.summary;
  return {query, relation_ == SharingRelation::kSimilar ? query.weights : query_.lengths,
          sharing_.distance + query.error + query_rounding_, purpose};
}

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
    span =
        std::min(span, measured == Measured::kRow ? least_span_of(row, span) : least_query_span_);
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
      span = std::min(span, on_row ? least_span_of(row, span) : least_query_span_);
    least = std::min(least, measured == side ? span : span - 2 * leash);
  }
  return least - rounding_;
}

template <int Dim>
bool SharingBounds<Dim>::may_match(const Box<Dim>& box) {
  if (Dim == 3 && !box_sieve_)
    box_sieve_ = std::make_unique<Sieve<Dim>>(make_sieve(SieveFor::kBoxes));
  return are_enough((box_sieve_ ? *box_sieve_ : sieve_).near(box, rounding_in(box, 0)));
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
  if (!has_long_run(near)) return false;
  const Pieces kept = keep_long_visits(row);
  kept_pieces_ = kept.size();
  return are_enough(kept);
}

template <int Dim>
VertexRange SharingBounds<Dim>::range_in_doubt(const Summary<Dim>& row) const {
  int first = 0;
  int last = row.segments() - 1;
  while (near_pieces_[first].empty()) ++first;
  while (near_pieces_[last].empty()) --last;
  return {std::max(first - 1, 0), std::min(last + 2, row.segments())};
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

// Turns the near pieces of each of the row's segments into blocks of the query. Returns false if
// there are too many.
template <int Dim>
bool SharingBounds<Dim>::list_near_blocks() {
  const Summary<Dim>& row = *row_.summary;
  const Summary<Dim>& query = *query_.summary;
  if (query.segments() > kMostQuerySegments) return false;
  const size_t most = kMostBlocksPerSegment * (row.vertices.size() + query.vertices.size());
  std::vector<int>& blocks = near_row_.others;
  blocks.clear();
  near_row_.firsts.resize(row.vertices.size());
  for (int segment = 0; segment < row.segments(); ++segment) {
    if (!near_pieces_[segment].empty() && !row.is_bridge(segment)) {
      int block = 0;
      near_pieces_[segment].for_each_run([&](int first, int last) {
        block = std::max(block, sieve_.first_segment(first) / kBlockSize);
        for (; block * kBlockSize <= sieve_.last_segment(last); ++block) blocks.push_back(block);
      });
      if (blocks.size() > most) return false;
    }
    near_row_.firsts[segment + 1] = static_cast<int>(blocks.size());
  }
  poll_interrupt(static_cast<int64_t>(blocks.size() + row.vertices.size()));
  return true;
}

// Does the same for each of the query's segments and the row's blocks, by a counting sort.
template <int Dim>
void SharingBounds<Dim>::transpose_near_blocks() {
  const int segments = row_.summary->segments();
  near_ranges_.clear();
  std::vector<int>& firsts = near_query_.firsts;
  firsts.assign(query_.summary->vertices.size(), 0);
  for (int block = 0; block * kBlockSize < segments; ++block) {
    Pieces near;
    for (int k = block * kBlockSize; k < std::min((block + 1) * kBlockSize, segments); ++k)
      near |= near_pieces_[k];
    int next = 0;
    near.for_each_run([&](int first, int last) {
      next = std::max(next, sieve_.first_segment(first));
      near_ranges_.push_back({block, next, sieve_.last_segment(last)});
      for (; next <= sieve_.last_segment(last); ++next) ++firsts[next];
    });
  }
  for (size_t k = 1; k < firsts.size(); ++k) firsts[k] += firsts[k - 1];
  near_query_.others.resize(firsts.back());
  for (auto range = near_ranges_.rbegin(); range != near_ranges_.rend(); ++range) {
    for (int segment = range->first; segment <= range->last; ++segment)
      near_query_.others[--firsts[segment]] = range->block;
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
  const SweepRequest request = {
      bound,        sharing, resolution, first_segment, relation_ != SharingRelation::kSimilar,
      most_unshared};
  return on_row ? &sweep_.run(row_, query_, near_row_, request)
                : &sweep_.run(query_, row_, near_query_, request);
}

// If min_span is long, a rough sweep rules most rows out. Its rows leave room for the stretch over
// which even lines that run against each other are followed.
template <int Dim>
Candidacy SharingBounds<Dim>::test_path(Measured measured) {
  const double fine =
      std::max(kPathResolution * sharing_.min_span, kFinestPathResolution * sharing_.distance);
  const double rough = std::max(sharing_.min_span / 2 - 2 * sharing_.distance, fine);
  const auto* outer = sweep(measured, Bound::kOuter, rough, 0, kInfinity);
  if (outer->empty()) return Candidacy::kNo;
  const int first_segment = outer->front().from.vertex;
  const auto* inner = sweep(measured, Bound::kInner, fine, first_segment, kInfinity);
  if (inner != nullptr && !inner->empty()) return Candidacy::kYes;
  return fine < rough && sweep(measured, Bound::kOuter, fine, first_segment, kInfinity)->empty()
             ? Candidacy::kNo
             : Candidacy::kMaybe;
}

// Whether the outer bound on one side's coverage is under the fraction, or the inner one over it.
template <int Dim>
bool SharingBounds<Dim>::settles_coverage(Measured measured, Bound bound) {
  const SweptSummary<Dim>& side = measured == Measured::kRow ? row_ : query_;
  if (side.summary->hides_gaps) return false;
  const WeightBounds<Dim> weights(side, sharing_.distance, rounding_);
  const double resolution = kCoverageResolution * std::max(sharing_.min_span, sharing_.distance);
  const auto* parts =
      sweep(measured, bound, resolution, 0, weights.hopeless_measure(1 - fraction_));
  if (parts == nullptr) return false;
  return bound == Bound::kOuter ? weights.most_share(*parts) < fraction_ - kCoverageFilterMargin
                                : weights.least_share(*parts) > fraction_ + kCoverageFilterMargin;
}

// A match needs only the inner bounds, so a row that looks like one gets those first. The bounds on
// the row's own coverage are the looser, as it has no weights.
template <int Dim>
Candidacy SharingBounds<Dim>::test_coverages() {
  const std::vector<int>& near = near_row_.others;
  const bool looks_similar = kept_pieces_ >= kPiecesOfLikelyMatch && !near.empty() &&
                             (!sharing_.directed || near.front() <= near.back());
  if (!looks_similar && settles_coverage(Measured::kQuery, Bound::kOuter)) return Candidacy::kNo;
  const bool is_row_covered = settles_coverage(Measured::kRow, Bound::kInner);
  if (is_row_covered && settles_coverage(Measured::kQuery, Bound::kInner)) return Candidacy::kYes;
  return (looks_similar && settles_coverage(Measured::kQuery, Bound::kOuter)) ||
                 (!is_row_covered && settles_coverage(Measured::kRow, Bound::kOuter))
             ? Candidacy::kNo
             : Candidacy::kMaybe;
}

template <int Dim>
Candidacy SharingBounds<Dim>::test(const Summary<Dim>& row) {
  if (!may_match(row)) return Candidacy::kNo;
  row_.assign(row);
  if (relation_ == SharingRelation::kSimilar && strays_too_far()) return Candidacy::kNo;
  if (!list_near_blocks()) return Candidacy::kMaybe;
  if (relation_ == SharingRelation::kRowAlongQuery) return test_path(Measured::kRow);
  transpose_near_blocks();
  return relation_ == SharingRelation::kSimilar ? test_coverages() : test_path(Measured::kQuery);
}

template class SharingBounds<2>;
template class SharingBounds<3>;

}  // namespace frechet
