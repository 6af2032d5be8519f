// Rounds the cost of placing one point down to a step function, whose steps are its *offers*.
//
// The lines are cut wherever the cost has changed by a fixed share of the distance. So offers are
// short near the point and long far from it, and a straight line has logarithmically many.
#pragma once

#include <vector>

#include "kernel/locate/ruler.h"

namespace frechet {

// An offer is below the true cost by at most this share of the weighted distance.
constexpr double kOfferSpread = 3.0 / 16;
// So a placing costs at most this many times the sum of its offers. The rest of the guarantee
// covers that the first and the last point are charged and placed as if there were no slope on
// their own segment.
constexpr double kOfferRatio = 1 / (1 - kOfferSpread);
static_assert(kOfferRatio * (1 + kLengthShare) < kCostGuarantee);

// What is asked for one point. Its cost at a tick is its weighted distance, plus `slope` times the
// length up to that tick.
struct OfferRequest {
  Ticks range;
  double slope;
  // The distance to the nearest place. Offers at about this distance are charged exactly.
  double nearest;
  // This is kOfferSpread or less.
  double spread;
  // These two save work, by charging less than the spread allows. An offer may also be too low by
  // `grain`, and any greater weighted distance than `cap` counts as that.
  double grain;
  double cap;
};

// Appends offers for the ticks of the request's range that are within the radius of the point.
template <int Dim>
void append_offers(const Ruler<Dim>& ruler, const Point<Dim>& point, double radius,
                   const OfferRequest& request, std::vector<Offer>& offers);

}  // namespace frechet
