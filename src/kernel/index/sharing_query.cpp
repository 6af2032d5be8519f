// The tests of a key, from the cheapest on: its box, and then its sketch.
#include "kernel/index/sharing_query.h"

#include "kernel/base/margins.h"
#include "kernel/curve/stretch.h"
#include "kernel/shared_paths/span.h"
#include "kernel/simplify/douglas_peucker.h"

namespace frechet {
namespace {

// The query is cut into about this many pieces.
constexpr int kPieces = 48;
// Simplifying the query pays only in a scan that meets this many sketches.
constexpr int kSketchesBeforeSimplifying = 16;
// This share of min_span covers the error of span_end() and kSpanTolerance, on a row and its
// sketch.
constexpr double kSpanMargin = 0.025;

}  // namespace

template <int Dim>
WeighedPieces<Dim>::WeighedPieces(const Lines<Dim>& lines, const Weights<Dim>& weights) {
  const auto& knots = weights.knots();
  const double total = weights.total();
  for (size_t k = 1; k < knots.size() && total > 0; ++k) {
    const double share = (knots[k].weight - knots[k - 1].weight) / total;
    if (share == 0) continue;
    const Point<Dim> from = point_at(lines.curve(), knots[k - 1].at);
    const Point<Dim> to = point_at(lines.curve(), knots[k].at);
    const int parts = 1 + static_cast<int>(share * kPieces);
    for (int part = 0; part < parts; ++part) {
      auto box = Box<Dim>::around(interpolate(from, to, static_cast<double>(part) / parts));
      box.extend(Box<Dim>::around(interpolate(from, to, (part + 1.0) / parts)));
      if (pieces_.empty() || pieces_.back().share * kPieces >= 1) pieces_.push_back({box, 0});
      pieces_.back().box.extend(box);
      pieces_.back().share += share / parts;
    }
    poll_interrupt(8);
  }
}

template <int Dim>
template <class IsNear>
bool WeighedPieces<Dim>::enough_are_near(const IsNear& is_near, double fraction) const {
  double spare = 1 - fraction + kCoverageFilterMargin;
  for (const Piece& piece : pieces_) {
    if (!is_near(piece.box) && (spare -= piece.share) < 0) return false;
  }
  return true;
}

template <int Dim>
bool WeighedPieces<Dim>::may_be_covered(const Box<Dim>& box, double distance,
                                        double fraction) const {
  const Box<Dim> near = box.grown(distance);
  return enough_are_near([&](const Box<Dim>& piece) { return near.overlaps(piece); }, fraction);
}

template <int Dim>
bool WeighedPieces<Dim>::may_be_covered(const Curve<Dim>& curve, double distance,
                                        double fraction) const {
  return enough_are_near(
      [&](const Box<Dim>& piece) {
        const Radius radius(distance + 0.501 * std::sqrt(squared_span(piece, piece)));
        return scans<Dim>.touches(curve, 0, curve.last(), interpolate(piece.low, piece.high, 0.5),
                                  radius);
      },
      fraction);
}

template <int Dim>
SharingQuery<Dim>::SharingQuery(const Lines<Dim>& query, SharingRelation relation,
                                const Sharing& sharing, double fraction,
                                const Weights<Dim>* weights)
    : query_(query), relation_(relation), sharing_(sharing), fraction_(fraction) {
  sharing_.distance = std::min(sharing.distance, kMaxDistance);
  if (relation == SharingRelation::kSimilar) pieces_.emplace(query, *weights);
  if (relation != SharingRelation::kQueryAlongRow || !sharing.whole_lines) return;
  for (int line = 0; line < query.count() && !has_short_line_; ++line) {
    has_short_line_ =
        !span_end(query.curve(), {query.first(line), 0}, {query.last(line), 0}, sharing.min_span);
  }
}

// The sketch of a row with gaps does not tell where its lines end, so any of them may be short, or
// a ring. A path passes a ring's first vertex at most once, and has half its span on one side.
template <int Dim>
double SharingQuery<Dim>::span_within_a_lap() const {
  const bool may_be_short =
      relation_ == SharingRelation::kRowAlongQuery ? sharing_.whole_lines : has_short_line_;
  return may_be_short ? 0 : sharing_.min_span / 2;
}

template <int Dim>
bool SharingQuery<Dim>::shares_path(const Lines<Dim>& row, const Lines<Dim>& query,
                                    const Sharing& sharing) const {
  return relation_ == SharingRelation::kRowAlongQuery ? SharedPaths<Dim>(row, query, sharing).any()
                                                      : SharedPaths<Dim>(query, row, sharing).any();
}

// Looks for an approximation of the query with under half its vertices, within half the distance.
template <int Dim>
void SharingQuery<Dim>::prepare_simplified() {
  for (int limit = 32; query_.count() == 1 && 2 * limit < query_.curve().size(); limit *= 2) {
    auto [curve, error] = simplified_with_error(query_.curve(), limit);
    if (error > sharing_.distance * 0.5) continue;
    simplified_.emplace(simplified_curve_.emplace(std::move(curve)));
    simplified_error_ = error;
    return;
  }
}

// Whether too much of the row is far from the query for it to be covered. The row weighs no more
// than its length. A part of it whose ends are s apart weighs at least s - 3 distance, as the steps
// that lie wholly in it reach that far.
template <int Dim>
bool SharingQuery<Dim>::strays_too_far(const IndexKey<Dim>& key, const Curve<Dim>& sketch,
                                       double error) const {
  const double too_much = (1 - fraction_ + kCoverageFilterMargin) * key.length();
  if (key.bounds().row_kinds != kCurves || too_much == kInfinity) return false;
  const Curve<Dim>& query = query_.curve();
  const double near = (sharing_.distance + error) * (1 + kSkippingMargin);
  const auto clearance = [&](int vertex) {
    const Nearest nearest =
        scans<Dim>.nearest(query, 0, query.last(), sketch[vertex], kInfinity, near * near);
    return std::max(std::sqrt(nearest.squared_distance) - near, 0.0);
  };
  double unshared = 0;
  double before = clearance(0);
  for (int segment = 0; segment < sketch.last() && unshared <= too_much; ++segment) {
    const double after = clearance(segment + 1);
    const double length = std::sqrt(squared_distance(sketch[segment], sketch[segment + 1]));
    const double far = before + after > length ? length : std::max(before, after);
    unshared += std::max(far - 2 * error - 3 * sharing_.distance, 0.0);
    before = after;
  }
  return unshared > too_much;
}

// Searches the sketch for a shared path: loosely to rule the row out, then strictly to accept it.
template <int Dim>
Candidacy SharingQuery<Dim>::test_path(const IndexKey<Dim>& key, const Curve<Dim>& sketch,
                                       double rounding) {
  if (++sketches_met_ == kSketchesBeforeSimplifying) prepare_simplified();
  const bool on_row = relation_ == SharingRelation::kRowAlongQuery;
  const bool has_gaps = key.bounds().row_kinds != kCurves;
  const double error = key.sketch_error() + rounding;
  const auto span_error = [&](double query_error) {
    return 2 * (on_row ? error : query_error) + kSpanMargin * sharing_.min_span + 16 * rounding;
  };
  const Lines<Dim> row(sketch);
  Sharing loose = sharing_;
  loose.distance += error + simplified_error_;
  if (sharing_.whole_lines && (on_row ? row : query_).has_rings())
    loose.distance /= kShortRingTolerance;
  const double span = has_gaps ? span_within_a_lap() : sharing_.min_span;
  loose.min_span = std::max(span - span_error(simplified_error_), 0.0);
  if (!shares_path(row, simplified_ ? *simplified_ : query_, loose)) return Candidacy::kNo;
  const Sharing strict = Sharing::with_min_span(
      sharing_.distance - error, sharing_.min_span + 2 * span_error(0), sharing_.directed);
  return !has_gaps && !row.has_rings() && error < 0.75 * sharing_.distance &&
                 shares_path(row, query_, strict)
             ? Candidacy::kYes
             : Candidacy::kMaybe;
}

template <int Dim>
Candidacy SharingQuery<Dim>::test(const IndexKey<Dim>& key) {
  const Box<Dim> box = key.bounds().enclosure();
  // This exceeds what SharedPaths allows for rounding, on the row and on its sketch.
  const double rounding =
      (std::max(std::min(box.magnitude(), kMaxCoordinate), query_.curve().box().magnitude()) +
       sharing_.distance) *
          kSharingFilterMargin +
      kSharingFilterUnderflow;
  const double near = sharing_.distance + rounding;
  if (!box.grown(near).overlaps(query_.curve().box()) ||
      (pieces_ && !pieces_->may_be_covered(box, near, fraction_))) {
    return Candidacy::kNo;
  }
  if (key.sketch_size() == 0) return Candidacy::kMaybe;

  const Sketch<Dim> sketch(key);
  if (!pieces_) return test_path(key, sketch.curve(), rounding);
  const double error = key.sketch_error() + rounding;
  return pieces_->may_be_covered(sketch.curve(), near + error, fraction_) &&
                 !strays_too_far(key, sketch.curve(), error)
             ? Candidacy::kMaybe
             : Candidacy::kNo;
}

template class WeighedPieces<2>;
template class WeighedPieces<3>;
template class SharingQuery<2>;
template class SharingQuery<3>;

}  // namespace frechet
