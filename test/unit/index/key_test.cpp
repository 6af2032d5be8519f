// Sketches and the stored form of index keys.
#include "kernel/index/key.h"

#include <gtest/gtest.h>

#include "kernel/base/bytes.h"
#include "kernel/simplify/douglas_peucker.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
Curve<Dim> sketch_of(const IndexKey<Dim>& key, Detail detail = Detail::kCoarse) {
  std::vector<Point<Dim>> vertices(key.sketch_size(detail));
  key.decode_sketch(vertices.data(), detail);
  return Curve<Dim>(std::move(vertices));
}

template <int Dim>
bool encloses(const KeyBounds<Dim>& bounds, const Curve<Dim>& curve) {
  const auto landmarks = landmarks_of(curve);
  for (int k = 0; k < bounds.kCount; ++k) {
    if (!(bounds.low[k] <= landmarks[k] && landmarks[k] <= bounds.high[k])) return false;
  }
  return bounds.has_curves();
}

template <int Dim>
bool operator==(const KeyBounds<Dim>& x, const KeyBounds<Dim>& y) {
  return x.row_kinds == y.row_kinds && x.srid == y.srid && x.low == y.low && x.high == y.high &&
         x.box.low == y.box.low && x.box.high == y.box.high && x.box.flags == y.box.flags;
}

std::string sample_key() { return IndexKey<2>::encode(curve_of({{0, 0}, {4, 3}, {8, 1}}), 4326); }

template <int Dim>
std::string fine_key_of(const Curve<Dim>& curve) {
  return IndexKey<Dim>::encode(curve, 0, kCurves, OperatorBox<Dim>::unknown(), Detail::kFine);
}

// A zigzag with this many corners, and with nine vertices on each leg.
Curve<2> zigzag(int corners) {
  Polyline line;
  for (int k = 0; k <= 9 * (corners - 1); ++k)
    line.push_back({k * 1.0, 10.0 * std::abs(k % 18 - 9)});
  line.resize(9 * corners, line.back());
  return curve_of(line);
}

// Written out from the format in docs/internals/index_keys.md. Stored indexes depend on these
// bytes.
TEST(IndexKey, KeepsFormatVersions1And2) {
  if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) GTEST_SKIP();
  using std::string_literals::operator""s;
  const std::string first_head = "\x01\x02\x02\x03\xe6\x10\x00\x00"s;
  const std::string second_head =
      "\x02\x02\x02\x03\xe6\x10\x00\x00\x01\x00"
      "\x00\x00\x80\x3f\x00\x00\x00\x40\x00\x00\x10\x41\x00\x00\xc0\x40"s;
  const std::string landmarks =
      "\x00\x00\x80\x3f\x00\x00\x00\x40\x00\x00\x10\x41\x00\x00\x40\x40"
      "\x00\x00\x80\x3f\x00\x00\x00\x40\x00\x00\x10\x41\x00\x00\xc0\x40"s;
  const std::string error = "\x00\x00\x80\x3e"s;
  const std::string codes = "\x00\x00\x00\x00\x00\x60\xff\xff\xff\xff\x00\x40"s;
  const Curve<2> curve = curve_of({{1, 2}, {4, 6}, {9, 3}});

  // The float after 5 + sqrt(34).
  const std::string length = "\x95\x4b\x2d\x41"s;
  const std::string second = second_head + landmarks + error + length + codes;
  for (const std::string& stored : {first_head + landmarks + error + codes, second}) {
    const IndexKey<2> key(stored);
    EXPECT_EQ(key.bounds().srid, 4326);
    EXPECT_EQ(key.bounds().row_kinds, kCurves);
    EXPECT_EQ(key.bounds().box.is_unknown(), stored[0] == 1);
    EXPECT_EQ(key.sketch_error(), 0.25);
    EXPECT_TRUE(encloses(key.bounds(), curve));
    const Curve<2> sketch = sketch_of(key);
    ASSERT_EQ(sketch.size(), 3);
    EXPECT_EQ(sketch[1], (Point<2>{4.000046134699016, 6.000000953674316}));
  }

  // The error bound is the writer's to choose.
  EXPECT_EQ(IndexKey<2>::encode(curve, 4326, kCurves, {{1, 2}, {9, 6}})
                .replace(second_head.size() + landmarks.size(), error.size(), error),
            second);
}

// Version 3 inserts two fields before the codes of version 2, and appends two.
TEST(IndexKey, KeepsFormatVersion3) {
  constexpr size_t kCodesStart = 66;
  const std::string second = sample_key();
  const float error = 0.125;
  const std::array<uint16_t, 2> added = {0, 0};
  std::string third = "\x03" + second.substr(1, kCodesStart - 1);
  append_bytes(third, error);
  third += '\x01' + second.substr(kCodesStart) + std::string("\0\1", 2);
  append_bytes(third, added);

  const IndexKey<2> key(third);
  const Curve<2> coarse = sketch_of(IndexKey<2>(second));
  const Curve<2> fine = sketch_of(key, Detail::kFine);
  EXPECT_EQ(key.sketch_error(Detail::kFine), error);
  EXPECT_EQ(key.sketch_error(), IndexKey<2>(second).sketch_error());
  EXPECT_EQ(sketch_of(key)[2], coarse[2]);
  EXPECT_EQ(std::vector<Point<2>>(fine.data(), fine.data() + fine.size()),
            (std::vector<Point<2>>{coarse[0], coarse[1], {0, 0}, coarse[2]}));
}

TEST(IndexKey, HasAFineSketchOnlyWhereThatPays) {
  EXPECT_EQ(fine_key_of(zigzag(kSketchVertices))[0], 2);
  EXPECT_EQ(fine_key_of(zigzag(5000))[0], 2);
  for (const int corners : {kSketchVertices + 8, kFineSketchVertices}) {
    const std::string bytes = fine_key_of(zigzag(corners));
    EXPECT_EQ(IndexKey<2>(bytes).sketch_size(Detail::kFine), corners);
    EXPECT_LT(IndexKey<2>(bytes).sketch_error(Detail::kFine), 0.1);
  }
}

TEST(IndexKey, BoundsItsFineSketchsDistance) {
  for_all(100, [](Choices& choices) {
    Polyline line(choices.between(400, 2500));
    const double bend = choices.real(1e-5, 1e-4);
    for (size_t k = 0; k < line.size(); ++k) {
      const auto along = static_cast<double>(k);
      line[k] = {along, 90 * std::sin(bend * along * along), 50 * std::cos(along / 20)};
    }
    const Curve<3> curve = curve_of<3>(line);
    const std::string bytes = fine_key_of(curve);
    const IndexKey<3> key(bytes);
    for (const Detail detail : {Detail::kCoarse, Detail::kFine})
      REQUIRE(within(curve, sketch_of(key, detail), key.sketch_error(detail)), line.size(), bend);
  });
}

TEST(IndexKey, AboveOneOfVersion1PromisesNeitherABoxNorThatAllRowsHaveLandmarks) {
  const std::string no_curve("\x01\x02\0\0\0\0\0\0", 8);
  const std::string row = IndexKey<2>::encode(curve_of({{0, 0}}), 0, kCurves, {{0, 0}, {0, 0}});
  KeyBounds<2> both = IndexKey<2>(row).bounds();
  both.extend(IndexKey<2>(no_curve).bounds());
  const KeyBounds<2> stored = IndexKey<2>(both.encode()).bounds();
  EXPECT_EQ(stored.row_kinds, kCurves | kRowsWithoutLandmarks);
  EXPECT_TRUE(stored.box.is_unknown());
}

TEST(Sketch, ASimplificationIsWithinItsErrorBound) {
  for_all_pairs({2000, 1000, 100}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int limit = choices.between(2, 50);
    const std::vector<int> kept =
        douglas_peucker(pair.a, limit, choices.pick({0, limit / 2, limit}));
    REQUIRE(static_cast<int>(kept.size()) <= limit, limit);
    REQUIRE(kept.front() == 0 && kept.back() == pair.a.last(), limit);
    REQUIRE(std::adjacent_find(kept.begin(), kept.end(), std::greater_equal<>()) == kept.end());
    // The bound holds for any stand-ins, however poor.
    const bool foreign = choices.one_in(3);
    std::vector<Point<kDim>> stand_ins;
    for (const int k : kept) stand_ins.push_back(foreign ? pair.b[k % pair.b.size()] : pair.a[k]);
    const double error = simplification_error<kDim>(pair.a, kept, stand_ins);
    REQUIRE(within(pair.a, Curve<kDim>(stand_ins), error), limit, foreign, error);
  });
}

TEST(IndexKey, BoundsItsCurveAndItsSketchsDistance) {
  int unsketched = 0;
  for_all_pairs({3000, 1000, 200}, [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int32_t srid = choices.pick({0, 4326, -1, 999'999});
    const std::string misaligned = " " + IndexKey<kDim>::encode(pair.a, srid);
    const IndexKey<kDim> key(std::string_view(misaligned).substr(1));
    REQUIRE(key.bounds().srid == srid && encloses(key.bounds(), pair.a));
    if (key.sketch_size() == 0) {
      ++unsketched;
      REQUIRE(pair.a.box().magnitude() > 1e37);
      return;
    }
    const Curve<kDim> sketch = sketch_of(key);
    REQUIRE(sketch.valid() && within(pair.a, sketch, key.sketch_error()), key.sketch_error());
  });
  EXPECT_GT(unsketched, 0);
}

TEST(IndexKey, AShortCurveLosesOnlyTheGridsRounding) {
  const auto property = [](const auto& pair, Choices&) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    if (pair.a.size() > kSketchVertices) return;
    const std::string bytes = IndexKey<kDim>::encode(pair.a, 0);
    const double error = IndexKey<kDim>(bytes).sketch_error();
    REQUIRE(error <= 1e-4 * pair.a.box().magnitude() + 1e-30, error);
  };
  for_all_pairs({1000, 0, 0}, property, plain_pair);
}

TEST(IndexKey, AUnionEnclosesBothCurvesAndSurvivesStorage) {
  for_all_pairs({1000, 0, 0}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int32_t other_srid = choices.pick({7, 8});
    KeyBounds<kDim> both;
    both.extend(IndexKey<kDim>(IndexKey<kDim>::encode(pair.a, 7)).bounds());
    both.extend(KeyBounds<kDim>());
    both.extend(IndexKey<kDim>(IndexKey<kDim>::encode(pair.b, other_srid)).bounds());
    REQUIRE(encloses(both, pair.a) && encloses(both, pair.b));
    REQUIRE(both.srid == (other_srid == 7 ? 7 : both.kMixedSrids));
    const std::string bytes = both.encode();
    REQUIRE(IndexKey<kDim>(bytes).bounds() == both && IndexKey<kDim>(bytes).sketch_size() == 0);
  });
}

TEST(IndexKey, OfNoCurveSurvivesStorage) {
  EXPECT_FALSE(IndexKey<2>(KeyBounds<2>().encode()).bounds().has_curves());
  EXPECT_FALSE(IndexKey<3>(KeyBounds<3>().encode()).bounds().has_curves());
}

TEST(IndexKey, OfTheWrongLengthIsRefused) {
  for (const std::string& bytes :
       {sample_key(), fine_key_of(zigzag(60)), IndexKey<2>(sample_key()).bounds().encode(),
        KeyBounds<2>().encode()}) {
    for (size_t size = 0; size < bytes.size(); ++size) {
      EXPECT_THROW(IndexKey<2>{bytes.substr(0, size)}, UnreadableKey) << size;
    }
    EXPECT_THROW(IndexKey<2>{bytes + '\0'}, UnreadableKey);
  }
}

TEST(IndexKey, OfAnotherDimensionIsRefused) {
  EXPECT_THROW(IndexKey<3>{sample_key()}, UnreadableKey);
  EXPECT_THROW(IndexKey<2>{KeyBounds<3>().encode()}, UnreadableKey);
}

TEST(IndexKey, OfAnotherVersionIsRefusedByNumber) {
  std::string bytes = sample_key();
  bytes[0] = kKeyVersion + 1;
  try {
    const IndexKey<2> key(bytes);
    ADD_FAILURE() << "accepted";
  } catch (const UnreadableKey& fault) {
    EXPECT_EQ(fault.version, kKeyVersion + 1);
  }
}

TEST(IndexKey, WithDisorderedBoundsIsRefused) {
  for (int k = 0; k < KeyBounds<2>::kCount; ++k) {
    for (const float bad : {std::nanf(""), 100.0F}) {
      KeyBounds<2> bounds = IndexKey<2>(sample_key()).bounds();
      bounds.low[k] = bad;
      EXPECT_THROW(IndexKey<2>{bounds.encode()}, UnreadableKey) << k;
    }
  }
}

}  // namespace
}  // namespace frechet::test
