// The two predicates on shared paths, for their entry points and for the index operator.
#pragma once

#include "kernel/index/sharing_query.h"
#include "pg/curves/line_spaces.h"
#include "pg/curves/prepared.h"

namespace frechet::pg {

// Converts to the kernel's units. Throws SqlError.
template <class Space>
Sharing checked_sharing(double distance, double min_span, bool directed) {
  if (!(distance > 0)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "distance must be above 0, but is " + number_text(distance),
                   "Pass how far apart two recordings of one path can be, such as 25 metres."};
  }
  if (min_span == -1) return Sharing::by_default(Space::to_kernel(distance), directed);
  if (!(min_span >= 0)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "min_span must not be negative or NaN, but is " + number_text(min_span),
                   "Pass 0 or more, or -1 for the default of 4 times the distance."};
  }
  return {Space::to_kernel(distance), Space::to_kernel(min_span), false, directed};
}

inline double checked_fraction(double fraction) {
  if (fraction > 0 && fraction <= 1) return fraction;
  throw SqlError{sqlstate::kInvalidParameter,
                 "fraction must be above 0 and at most 1, but is " + number_text(fraction),
                 "Pass a share such as 0.8, not a percentage."};
}

// The arguments that follow the curves, checked.
struct SharingTest {
  SharingMatch match;
  Sharing sharing;
  double fraction;

  // `amount` is the fraction for kSimilar, and otherwise min_span.
  template <class Space>
  static SharingTest checked(SharingMatch match, double distance, double amount, bool directed) {
    const bool similar = match == SharingMatch::kSimilar;
    return {match, checked_sharing<Space>(distance, similar ? -1 : amount, directed),
            similar ? checked_fraction(amount) : 0};
  }

  template <class Space>
  bool holds(const Prepared<LinesOn<Space>>& row, const Prepared<LinesOn<Space>>& query) const {
    if (are_apart(row, query, sharing)) return false;
    // A constant has its weights already, so its coverage is the cheaper to find.
    const bool swapped = match == SharingMatch::kSimilar
                             ? query.shape().has_weights(sharing.distance)
                             : match == SharingMatch::kQueryAlongRow;
    const LineSet<Space>& a = (swapped ? query : row).shape();
    const LineSet<Space>& b = (swapped ? row : query).shape();
    if (match != SharingMatch::kSimilar) return SharedPaths(a.lines(), b.lines(), sharing).any();
    return is_covered(a.lines(), a.weights(sharing.distance), b.lines(), sharing, fraction) &&
           is_covered(b.lines(), b.weights(sharing.distance), a.lines(), sharing, fraction);
  }

  // Whether nothing is shared, judged without splitting any long edge.
  template <class Space>
  static bool are_apart(const Prepared<LinesOn<Space>>& a, const Prepared<LinesOn<Space>>& b,
                        const Sharing& sharing) {
    if (a.empty() || b.empty()) return true;
    const double rounding =
        (a.shape().box().magnitude() + b.shape().box().magnitude() + sharing.distance) * 0x1p-44;
    return !a.shape().box().grown(sharing.distance + rounding + 0x1p-490).overlaps(b.shape().box());
  }
};

}  // namespace frechet::pg
