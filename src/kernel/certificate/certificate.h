// A certificate is a proof of a decision that can be checked without trusting the decider. As in
// the paper, it is a traversal for "within", and a cut through non-free space for "not within".
// docs/internals/certificate_format.md defines both.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

constexpr size_t kMaxCertificateSteps = 1'000'000;
// Bounds the memory of the search, which must remember every line that the decider scans.
constexpr size_t kMaxCertificateRecords = 20'000'000;
struct CertificateTooLarge {};

// An exact location on one curve. Unlike an ExactLocation, it says which root it means. Indices
// count from 0.
struct CertifiedLocation {
  // Non-free space is open, so a cut must name points just outside a disc. The last two kinds lie
  // an infinitesimal step away from their root.
  enum Kind : int8_t { kVertex, kEntry, kExit, kBeforeEntry, kAfterExit };

  Kind kind;
  int index;   // of the vertex, or of the segment on which the root lies
  int center;  // for a root, the other curve's vertex whose disc it is; else 0

  static CertifiedLocation at_vertex(int vertex) { return {kVertex, vertex, 0}; }
  bool is_entry() const { return kind == kEntry || kind == kBeforeEntry; }
  bool operator==(const CertifiedLocation& other) const {
    return kind == other.kind && index == other.index && center == other.center;
  }
};

// A point of the free-space diagram: a location on each curve.
using Step = std::array<CertifiedLocation, 2>;

struct Certificate {
  bool within = false;
  std::vector<Step> steps;
};

// Returns the position on `curve`, rounded, of a location that certify() returned.
template <int Dim>
double approximate_position(const CertifiedLocation& location, const Curve<Dim>& curve,
                            const Curve<Dim>& other, double distance);

}  // namespace frechet
