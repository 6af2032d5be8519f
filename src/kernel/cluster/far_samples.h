// A quick proof that some lines are not covered by others, from their summaries. Most rows that
// clustering compares wander about the same streets, so they pass a sieve but are not similar.
//
// The test samples one summary about once in each distance, and asks whether the other comes near
// the sample. No shared path crosses a sample that is far. So none lies between two of those
// either, unless the stretch between them spans enough. Order and direction are ignored.
#pragma once

#include "kernel/index/summary.h"

namespace frechet {

// Returns false only if is_covered() is false for the originals, with Sharing::by_default().
// `measured` must have weights. `other` is a curve within `other_error` of the other lines.
template <int Dim>
bool may_be_covered(const Summary<Dim>& measured, const Curve<Dim>& other, double other_error,
                    double distance, double fraction);

}  // namespace frechet
