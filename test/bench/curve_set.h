// The curves that the kernel benchmark works on, held in memory and prepared.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernel/curve/curve.h"

namespace frechet::bench {

class CurveSet {
 public:
  CurveSet() = default;
  // Reads lines of "id <tab> WKT", with ids counting up from 0. Throws if it cannot.
  explicit CurveSet(const std::string& path);

  int size() const { return static_cast<int>(curves_.size()); }
  const Curve<2>& operator[](int id) const { return curves_[id]; }
  const std::vector<Point<2>>& vertices(int id) const { return vertices_[id]; }

  // The curves whose end points and box sides all lie within `distance` of the query's, coordinate
  // by coordinate: what the paper's kd-tree returns. A plain scan, since it is never timed.
  std::vector<int> candidates(int query, double distance) const;

 private:
  using Key = std::array<double, 8>;

  std::vector<std::vector<Point<2>>> vertices_;
  std::vector<Curve<2>> curves_;
  std::vector<Key> keys_;
};

}  // namespace frechet::bench
