// Makes a 3D curve follow the surface of the Earth. A straight edge would cut through the ground,
// so each long one is halved along its great circle until no *piece* exceeds 500 m. A piece then
// *sags* below the surface by under 5 mm.
//
// Skipping the last `skipped_halvings` halvings of each edge gives an approximation. Its vertices
// are, bit for bit, among those of the fully split curve.
#pragma once

#include <vector>

#include "kernel/globe/ellipsoid.h"

namespace frechet {

constexpr double kLongestPiece = 500;

inline bool is_long_edge(const Point<3>& p, const Point<3>& q) {
  return squared_distance(p, q) > kLongestPiece * kLongestPiece;
}

// The long edges of one curve. Every argument `given` must be the vertices that the constructor
// saw.
class LongEdges {
 public:
  // Finds the edges and splits none. Throws GlobeFault. O(given.size()).
  explicit LongEdges(const std::vector<Point<3>>& given);

  int most_halvings() const { return most_halvings_; }
  // How many vertices split() adds to the given ones. O(1) if no halving is skipped, and
  // otherwise O(long edges).
  int added_vertices(int skipped_halvings) const;
  // Returns the vertices with the long edges split. It reuses the vector's memory if that has room.
  std::vector<Point<3>> split(std::vector<Point<3>> given, int skipped_halvings) const;

  // Bounds the Fréchet distance from split(given, skipped_halvings) to split(given, 0). The bound
  // is also valid after moving the vertices of both radially onto the sphere of the mean radius.
  double sag(int skipped_halvings) const;
  // Exactly the box of split(given, 0). Halves only the pieces that might reach a side.
  Box<3> box(const std::vector<Point<3>>& given) const;

  // Converts a position in split(given, 0) to one among the given vertices. Both count from 0.
  double original_position(double position) const;

  size_t allocated_bytes() const { return edges_.capacity() * sizeof(Edge); }

 private:
  struct Edge {
    int vertex;
    // The index of that vertex once all edges are fully split.
    int first_piece;
    int halvings;
    // The angle between the normals at its ends, in radians.
    float angle;

    int depth(int skipped_halvings) const { return std::max(halvings - skipped_halvings, 0); }
  };

  std::vector<Edge> edges_;
  int most_halvings_ = 0;
  // By splitting fully.
  int added_ = 0;
};

}  // namespace frechet
