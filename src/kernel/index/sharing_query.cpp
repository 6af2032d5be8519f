#include "kernel/index/sharing_query.h"

#include "kernel/parts/stretch.h"

namespace frechet {
namespace {

constexpr int kPieces = 48;
// Covers both tolerances of a span.
constexpr double kSpanMargin = 0.025;

}  // namespace

template <int Dim>
Pieces<Dim>::Pieces(const Lines<Dim>& lines, const Weights<Dim>& weights) {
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
bool Pieces<Dim>::enough_are(const IsNear& is_near, double fraction) const {
  double spare = 1 - fraction + 1e-6;
  for (const Piece& piece : pieces_) {
    if (!is_near(piece.box) && (spare -= piece.share) < 0) return false;
  }
  return true;
}

template <int Dim>
bool Pieces<Dim>::may_be_covered(const Box<Dim>& box, double distance, double fraction) const {
  const Box<Dim> near = box.grown(distance);
  return enough_are([&](const Box<Dim>& piece) { return near.overlaps(piece); }, fraction);
}

template <int Dim>
bool Pieces<Dim>::may_be_covered(const Curve<Dim>& curve, double distance, double fraction) const {
  return enough_are(
      [&](const Box<Dim>& piece) {
        const Radius radius(distance + 0.501 * std::sqrt(squared_span(piece, piece)));
        return scans<Dim>.touches(curve, 0, curve.last(), interpolate(piece.low, piece.high, 0.5),
                                  radius);
      },
      fraction);
}

template <int Dim>
SharingQuery<Dim>::SharingQuery(const Lines<Dim>& query, SharingMatch match, const Sharing& sharing,
                                double fraction, const Weights<Dim>* weights)
    : query_(query), match_(match), sharing_(sharing), fraction_(fraction) {
  sharing_.distance = std::min(sharing.distance, kMaxDistance);
  if (match == SharingMatch::kSimilar) pieces_.emplace(query, *weights);
}

template <int Dim>
bool SharingQuery<Dim>::shares_path(const Curve<Dim>& sketch, const Sharing& sharing) const {
  const Lines<Dim> row(sketch);
  return match_ == SharingMatch::kRowAlongQuery ? SharedPaths<Dim>(row, query_, sharing).any()
                                                : SharedPaths<Dim>(query_, row, sharing).any();
}

template <int Dim>
Candidacy SharingQuery<Dim>::test(const IndexKey<Dim>& key) const {
  const Box<Dim> box = key.bounds().enclosure();
  // Exceeds what SharedPaths allows for rounding, on the row and on its sketch.
  const double rounding =
      (std::max(std::min(box.magnitude(), kMaxCoordinate), query_.curve().box().magnitude()) +
       sharing_.distance) *
          0x1p-44 +
      0x1p-490;
  const double near = sharing_.distance + rounding;
  if (!box.grown(near).overlaps(query_.curve().box()) ||
      (pieces_ && !pieces_->may_be_covered(box, near, fraction_))) {
    return Candidacy::kNo;
  }
  if (key.sketch_size() == 0) return Candidacy::kMaybe;

  const Sketch<Dim> sketch(key);
  const double error = key.sketch_error() + rounding;
  if (pieces_) {
    return pieces_->may_be_covered(sketch.curve(), near + error, fraction_) ? Candidacy::kMaybe
                                                                            : Candidacy::kNo;
  }
  const bool on_row = match_ == SharingMatch::kRowAlongQuery;
  const bool has_gaps = key.bounds().holds != kCurves;
  const double span_error =
      (on_row ? 2 * error : 0) + kSpanMargin * sharing_.min_span + 16 * rounding;
  Sharing loose = sharing_;
  loose.distance += error;
  // The sketch does not tell where a row's lines end, and any of them may be short.
  loose.min_span = on_row && has_gaps && sharing_.whole_lines
                       ? 0
                       : std::max(sharing_.min_span - span_error, 0.0);
  if (!shares_path(sketch.curve(), loose)) return Candidacy::kNo;
  const Sharing strict = {sharing_.distance - error, sharing_.min_span + 2 * span_error, false,
                          sharing_.directed};
  return !has_gaps && 2 * error < sharing_.distance && shares_path(sketch.curve(), strict)
             ? Candidacy::kYes
             : Candidacy::kMaybe;
}

template class Pieces<2>;
template class Pieces<3>;
template class SharingQuery<2>;
template class SharingQuery<3>;

}  // namespace frechet
