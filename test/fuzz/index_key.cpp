// The reader of index keys, and all that the index does with a key that it accepts.
#include "kernel/index/query.h"
#include "kernel/index/sharing_query.h"
#include "kernel/index/split.h"
#include "support/curves.h"
#include "support/generators.h"

namespace frechet::test {
namespace {

template <int Dim>
void use(const IndexKey<Dim>& key, const CurvePair<Dim>& pair, CurveRelation relation) {
  const KeyBounds<Dim> sound = IndexKey<Dim>(IndexKey<Dim>::encode(pair.a, 0)).bounds();
  for (const float penalty :
       {insertion_penalty(key.bounds(), sound), insertion_penalty(sound, key.bounds())}) {
    REQUIRE(std::isfinite(penalty) && penalty >= 0, penalty);
  }
  const int left_count = choose_split<Dim>({sound, key.bounds(), sound}).left_count;
  REQUIRE(left_count == 1 || left_count == 2, left_count);
  KeyBounds<Dim> both = sound;
  both.extend(key.bounds());
  REQUIRE(IndexKey<Dim>(both.encode()).bounds().has_curves());
  if (!key.bounds().has_curves()) return;

  if (key.sketch_size() > 0) {
    for (const Detail detail : {Detail::kCoarse, Detail::kFine}) {
      std::vector<Point<Dim>> sketch(key.sketch_size(detail));
      key.decode_sketch(sketch.data(), detail);
      REQUIRE(Curve<Dim>(sketch).valid());
    }
  }
  const Lines<Dim> lines(pair.b);
  const Weights<Dim> weights(lines, 1);
  for (int sharing = 0; sharing < kSharingRelationCount; ++sharing) {
    SharingQuery<Dim> search(lines, static_cast<SharingRelation>(sharing),
                             Sharing::by_default(1, /*directed=*/true), 0.8, &weights);
    REQUIRE(search.test(key) != Candidacy::kYes || key.sketch_size() > 0, sharing);
  }
  IndexQuery<Dim> query(pair.b, relation);
  REQUIRE(query.lower_bound(key.bounds()) >= 0 && query.rank(key, 1) >= 0);
  for (const double delta : {0.0, 1.0, 30.0, 1e39, kInfinity}) {
    const Candidacy answer = query.test(key, delta, delta);
    REQUIRE(answer != Candidacy::kYes || key.sketch_size() > 0, delta);
    REQUIRE(answer != Candidacy::kNo || delta != kInfinity);
  }
}

template <int Dim>
void read_and_use(std::string_view bytes, const CurvePair<Dim>& pair, CurveRelation relation) {
  try {
    use(IndexKey<Dim>(bytes), pair, relation);
  } catch (const UnreadableKey& fault) {
    REQUIRE(fault.version >= 0 && fault.version <= UINT8_MAX, fault.version);
  }
}

// The input is tried as a key, and then as changes to a real key, which need no seed to get far.
template <int Dim>
void check(Choices& choices, std::string_view input) {
  const auto relation = static_cast<CurveRelation>(choices.below(kRelationCount));
  SeededChoices shapes(choices.below(256));
  const CurvePair<Dim> pair(any_pair(shapes, Dim, Length::kShort));
  read_and_use(input, pair, relation);
  std::string bytes = IndexKey<Dim>::encode(pair.a, 0);
  if (choices.one_in(4)) bytes = IndexKey<Dim>(bytes).bounds().encode();
  for (int changes = choices.below(16); changes > 0; --changes) {
    const int at = choices.below(static_cast<int>(bytes.size()));
    bytes[at] = static_cast<char>(choices.below(256));
  }
  // Without a terminator to hide a read past the end.
  const std::vector<char> exact(bytes.begin(), bytes.end());
  read_and_use({exact.data(), exact.size()}, pair, relation);
}

}  // namespace
}  // namespace frechet::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  frechet::test::ByteChoices choices(data, size);
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  (choices.one_in(2) ? frechet::test::check<3> : frechet::test::check<2>)(choices, input);
  return 0;
}
