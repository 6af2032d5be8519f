// The margins for rounding that the code outside exact/ uses, and the order that they must keep.
//
// Code that computes in plain doubles widens a distance or a box a little, so that rounding can
// only make it err on the safe side. A filter in front of such code must widen more than that code
// does, or it would reject a row that the code accepts. The static_asserts state those relations.
//
// A margin is relative unless its comment gives a unit. The *magnitude* of a curve or a box is its
// largest absolute coordinate. The bounds of the exact predicates are in exact/predicates.h.
#pragma once

#include "kernel/base/geometry.h"

namespace frechet {

// The relative error of one operation on doubles, which comments call "a rounding".
constexpr double kOneRounding = 0x1p-53;

// Bounds that are counted in roundings.

// A point that is interpolated on a segment, and a distance from it, are off by less than this
// share of the sum of the curves' magnitude and the distance. See rounding_of() in curve/stretch.h.
constexpr double kPlacedPointError = 0x1p-49;
// A coordinate p + t (q - p) is off by 3 roundings of each term that forms it. These are the shares
// of |p| and of |q - p| that cover them.
constexpr double kInterpolationStartError = 0x1p-51;
constexpr double kInterpolationStepError = 0x1p-50;
// A leash between a curve and a chord of it is off by under 12 roundings of the diagonal of a box
// around both.
constexpr double kChordLeashError = 0x1p-48;
// The error of the length of a curve, which is a sum of up to kMaxVertices terms.
constexpr double kLengthSumError = 0x1p-24;
// The largest step from a float to the next. It is part of the stored format of index keys.
constexpr float kFloatSpacing = 0x1p-23F;

static_assert(kInterpolationStartError > 3 * kOneRounding);
static_assert(kInterpolationStepError > 3 * kOneRounding);
static_assert(kChordLeashError > 12 * kOneRounding);
static_assert(kLengthSumError > kMaxVertices * kOneRounding);
static_assert(kFloatSpacing == FLT_EPSILON);

// Margins on a computed distance that are far above its error. They steer searches and skip work,
// so a wider one costs only a little time.

// The leash that forces a known Fréchet distance is looked for this close to that distance.
constexpr double kBottleneckWindow = 0x1p-48;
// Widens the bracket in which the Fréchet distance is searched for, so that a computed bound surely
// lies inside it.
constexpr double kDistanceSearchMargin = 0x1p-40;
// Moves a radius clear of the distance that it was computed from, so that a disc surely includes,
// or surely excludes, the points at that distance.
constexpr double kRadiusMargin = 0x1p-30;
// The same for a cheap test that skips what is far away, in front of code that uses kRadiusMargin.
constexpr double kSkippingMargin = 0x1p-20;
// A peak among the leashes of a matching counts as lowered only if it falls by this share. Rounding
// alone must not pass for progress.
constexpr double kLeastPeakDrop = 0x1p-30;

static_assert(kBottleneckWindow > kPlacedPointError);
static_assert(kDistanceSearchMargin > kPlacedPointError);
static_assert(kRadiusMargin > kPlacedPointError && kLeastPeakDrop > kPlacedPointError);
static_assert(kSkippingMargin > kRadiusMargin);

// Absolute lengths, for values so small that their squares underflow.

// The square of this length is still a normal double. It is added to distances that get squared.
constexpr double kLeastSquarableLength = 0x1p-500;
// This exceeds all that underflow can take from a distance, or from the length of a whole curve.
constexpr double kLengthUnderflowError = 0x1p-400;

static_assert(kLeastSquarableLength * kLeastSquarableLength >= DBL_MIN);
static_assert(kLengthUnderflowError > kMaxVertices * kLeastSquarableLength);

// Shared paths, from the search itself out to the filters in front of it.

// The search accepts points that are beyond the distance by this many times its unit of error. That
// unit is rounding_of() the two curves, plus kLeastSquarableLength.
constexpr int kSharedPathTolerance = 3;
// The search for a contact grows the boxes of a curve by this share of the magnitudes, so that it
// passes over no segment that a rounded point is near.
constexpr double kContactBoxMargin = 0x1p-45;
// Tests of boxes and of index keys add this share of the magnitude and of the distance, and this
// absolute length. They must cover the search's tolerance twice: on a row, and on its sketch.
constexpr double kSharingFilterMargin = 0x1p-44;
constexpr double kSharingFilterUnderflow = 0x1p-490;
// The box that goes to one of PostGIS's indexes, the outermost filter, grows by this share of its
// magnitude.
constexpr double kSharingPrefilterMargin = 0x1p-30;

static_assert(kContactBoxMargin > kSharedPathTolerance * kPlacedPointError);
static_assert(kSharingFilterMargin > 2 * kSharedPathTolerance * kPlacedPointError);
static_assert(kSharingFilterUnderflow > 2 * kSharedPathTolerance * kLeastSquarableLength);
static_assert(kSharingPrefilterMargin > kSharingFilterMargin && FLT_MIN > kSharingFilterUnderflow);

// Bounds from summaries (index/sharing_bounds.h) move distances and spans by this share of the
// magnitudes and of the distance. A point or a free interval of their sweep, or a height in their
// sieve, is off by under 64 roundings of those.
// SharedPaths adds its tolerance, and may move a tiny min_span by 256 of its units.
constexpr double kSummaryMargin = 0x1p-36;
// This covers the same for squares that underflow, and a segment that is taken for a point.
constexpr double kSummaryUnderflow = 4 * kLengthUnderflowError;

static_assert(kSummaryMargin >
              64 * kOneRounding + 2 * (kSharedPathTolerance + 256) * kPlacedPointError);
static_assert(kSummaryUnderflow > (kSharedPathTolerance + 256) * kLeastSquarableLength);

// A wavefront (shared_paths/wavefront.h) computes in floats, on coordinates of some size S. In
// units of a float's rounding of S, and with up to 2 sqrt(3) S between two points: converting the
// points costs 4, a direction and a length 7, a difference 4, the projection on a segment 11, the
// gap beside it 7, and the squares and their root 14. A disc that is wider by this share of S,
// which is 128 such units, therefore cuts a longer piece from a segment, at both ends, than the
// true disc.
constexpr double kWavefrontMargin = 0x1p-17;
// There, a segment that is shorter than this share of S counts as a point.
constexpr double kWavefrontLeastLength = 0x1p-30;
// The test of two slabs (shared_paths/straight_runs.h) sums six products of differences with
// vectors of length at most 2. Each is off by under 64 roundings of the magnitude, which is 4 times
// rounding_of() the curves. This many times that covers them all.
constexpr int kSlabRoundings = 64;

static_assert(kWavefrontMargin > 2 * 47 * (kFloatSpacing / 2) + 2 * kWavefrontLeastLength);
static_assert(kSlabRoundings * kPlacedPointError > 2 * 6 * 64 * kOneRounding);

// The ends of a barrier (shared_paths/barriers.h), of a window and of a match are each placed
// with one rounding_of() the curves, and again by the search that the barrier stands in for.
constexpr int kBarrierRoundings = 8;
// Up to this many metres, a span that is measured on the globe is off by at most 0.3% more than in
// the plane.
constexpr double kLongestGlobeSpan = 1e6;

// Weighing a coverage stops once it is this far past the fraction asked for. That is far above the
// rounding of any sum of weights, so stopping early changes no answer.
constexpr double kCoverageMargin = 1e-7;
// An index key rules a row out only if its coverage falls this far short.
constexpr double kCoverageFilterMargin = 1e-6;

static_assert(kCoverageMargin > 16 * (kMaxVertices * kOneRounding));
static_assert(kCoverageFilterMargin > kCoverageMargin);

// Map matching.

// The searches for a walk enlarge the distance by this many roundings of the coordinates.
constexpr int kWalkSearchRoundings = 64;
// The roads on which a walk may start are collected with more room, so that none is missing.
constexpr int kWalkStartRoundings = 128;
// The test of a finished leg allows the most, so that it passes whatever a search has accepted.
constexpr int kMatchedLegRoundings = 256;
// Costs are divided by a scale. It is at least this share of the track's magnitude, and at least
// this absolute length, so that it is above 0 and no cost overflows.
constexpr double kLeastRelativeScale = 0x1p-40;
constexpr double kLeastScale = 0x1p-200;

static_assert(kWalkSearchRoundings < kWalkStartRoundings);
static_assert(kWalkStartRoundings < kMatchedLegRoundings);
static_assert(kLeastRelativeScale > kMatchedLegRoundings * kOneRounding);
static_assert((kMaxDistance / kLeastScale) * (kMaxDistance / kLeastScale) < DBL_MAX);

// Placing points along a line.

// Two costs are a tie if they differ by at most this share of the line's magnitude plus its length.
constexpr double kPlacingTieMargin = 0x1p-45;

static_assert(kPlacingTieMargin > 8 * kPlacedPointError);

// The globe.

// A coordinate of a vertex that splits a long edge is off by far less than this share of its own
// size, plus this many metres for underflow.
constexpr double kSplitVertexError = 1e-12;
constexpr double kSplitVertexUnderflow = 1e-300;
// This many metres are added to the bound on how far an edge bulges from its chord.
constexpr double kBulgeMargin = 1e-3;
// PostGIS boxes geography on the unit sphere. This length there covers the rounding of its boxes.
constexpr double kPostgisBoxError = 2e-7;
// PostGIS's test of whether a point lies on an arc errs by up to this over the chord, in radians.
constexpr double kPostgisArcTestError = 8e-15;
// A query's box for one of PostGIS's indexes grows by this length on the unit sphere. It covers the
// rounding of PostGIS's boxes, and also the sag of the pieces into which long edges are split.
constexpr double kGlobePrefilterMargin = 1e-6;

static_assert(kGlobePrefilterMargin > kPostgisBoxError);

}  // namespace frechet
