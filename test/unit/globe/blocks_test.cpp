// Curves on the globe are converted and searched in blocks. Nothing may depend on where those end.
#include <gtest/gtest.h>

#include "kernel/globe/long_edges.h"

namespace frechet::test {
namespace {

constexpr int kVertices = 300;

// Steps of about 11 m, but of 778 m from the vertex `jump`.
std::vector<Point<2>> track_with_jump(int jump) {
  std::vector<Point<2>> degrees(kVertices);
  for (int k = 0; k < kVertices; ++k) degrees[k] = {8.5, 47 + 1e-4 * (k > jump ? k + 69 : k)};
  return degrees;
}

TEST(GlobeBlocks, AVertexIsPlacedTheSameAloneAndInACurve) {
  const std::vector<Point<2>> degrees = track_with_jump(0);
  for (const int count : {7, 128, 129, kVertices}) {
    const std::vector<Point<3>> placed = earth_centred(degrees.data(), count);
    ASSERT_EQ(static_cast<int>(placed.size()), count);
    for (int k = 0; k < count; ++k) EXPECT_EQ(placed[k], earth_centred(&degrees[k], 1)[0]) << k;
  }
}

TEST(GlobeBlocks, TheFirstFaultIsFoundAnywhere) {
  for (int vertex = 0; vertex < kVertices; ++vertex) {
    std::vector<Point<2>> degrees = track_with_jump(0);
    degrees.back()[1] = 91;
    degrees[vertex][0] = std::nan("");
    try {
      earth_centred(degrees.data(), kVertices);
      ADD_FAILURE() << vertex;
    } catch (const GlobeFault& fault) {
      EXPECT_EQ(fault.vertex, vertex);
    }
  }
}

TEST(GlobeBlocks, ALongEdgeIsFoundAnywhere) {
  for (int jump = 0; jump + 1 < kVertices; ++jump) {
    const LongEdges edges(earth_centred(track_with_jump(jump).data(), kVertices));
    EXPECT_EQ(edges.added_vertices(0), 1) << jump;
    EXPECT_EQ(edges.original_position(jump + 1), jump + 0.5);
  }
}

}  // namespace
}  // namespace frechet::test
