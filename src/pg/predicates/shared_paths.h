// The predicates that ask whether two lines run together, for a while or for the most part:
// frechet_shares_path and frechet_similar. predicate.h explains the members.
#pragma once

#include "kernel/base/margins.h"
#include "kernel/index/sharing_query.h"
#include "pg/curves/line_spaces.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {

// The value of min_span that asks for the default.
constexpr double kDefaultMinSpan = -1;

// Checks the SQL arguments, and converts them to the kernel's units. Throws SqlError.
template <class Space>
Sharing checked_sharing(double distance, double min_span, bool directed) {
  if (!(distance > 0)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "distance must be above 0, but is " + number_text(distance),
                   "Pass how far apart two recordings of one path can be, such as 25 metres."};
  }
  if (min_span == kDefaultMinSpan) return Sharing::by_default(Space::to_kernel(distance), directed);
  if (!(min_span >= 0)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "min_span must not be negative or NaN, but is " + number_text(min_span),
                   "Pass 0 or more, or -1 for the default of 4 times the distance."};
  }
  return Sharing::with_min_span(Space::to_kernel(distance), Space::to_kernel(min_span), directed);
}

inline double checked_fraction(double fraction) {
  if (fraction > 0 && fraction <= 1) return fraction;
  throw SqlError{sqlstate::kInvalidParameter,
                 "fraction must be above 0 and at most 1, but is " + number_text(fraction),
                 "Pass a share such as 0.8, not a percentage."};
}

// Whether a value is empty, or the boxes show that nothing is shared. This is cheap, as it does not
// prepare the lines, which on the globe means splitting their long edges.
template <class Space>
bool are_apart(const Prepared<LinesOn<Space>>& a, const Prepared<LinesOn<Space>>& b,
               const Sharing& sharing) {
  if (a.empty() || b.empty()) return true;
  const double rounding =
      (a.shape().box().magnitude() + b.shape().box().magnitude() + sharing.distance) *
      kSharingFilterMargin;
  return !a.shape()
              .box()
              .grown(sharing.distance + rounding + kSharingFilterUnderflow)
              .overlaps(b.shape().box());
}

// The type of the three predicates at the end of this file.
struct SharedLines {
  SharingRelation relation;

  template <class Space>
  using RowReading = LinesOn<Space>;
  template <class Space>
  using QueryReading = LinesOn<Space>;
  static constexpr uint8_t kRowKinds = kCurves | kLinesWithGaps;
  static constexpr const char* kProbeFunction = "_frechet_sharing_probe";

  static Parameters read_parameters(FunctionCallInfo fcinfo, double distance) {
    return {distance, PG_GETARG_FLOAT8(kFirstOption), PG_GETARG_BOOL(kFirstOption + 1)};
  }
  static constexpr const Names& argument_names() { return kCurveNames; }
  static constexpr bool rejects_by_start() { return false; }

  static constexpr BoxConditions boxes() { return {std::nullopt, {QueryBox::kEnvelopeOfLines}}; }
  constexpr EstimateModel estimate() const {
    // At the usual fraction of 0.8, a fifth of a line may go its own way.
    return relation == SharingRelation::kSimilar ? EstimateModel{EstimateModel::kWholeValues, 0.2}
                                                 : EstimateModel{EstimateModel::kParts};
  }

  template <class Space>
  class Test {
   public:
    using Value = Prepared<LinesOn<Space>>;

    Test(const SharedLines& predicate, const Parameters& parameters)
        : relation_(predicate.relation),
          sharing_(checked_sharing<Space>(parameters.distance,
                                          needs_coverage() ? kDefaultMinSpan : parameters.amount,
                                          parameters.directed)),
          fraction_(needs_coverage() ? checked_fraction(parameters.amount) : 0) {}

    bool decide(const Value& row, const Value& query) const {
      if (are_apart(row, query, sharing_)) return false;
      const bool swapped = needs_coverage() ? is_query_tried_first(row.shape(), query.shape())
                                            : relation_ == SharingRelation::kQueryAlongRow;
      const LineSet<Space>& a = (swapped ? query : row).shape();
      const LineSet<Space>& b = (swapped ? row : query).shape();
      if (!needs_coverage()) return SharedPaths(a.lines(), b.lines(), sharing_).any();
      return is_covered(a.lines(), weights_of(a), b.lines(), sharing_, fraction_) &&
             is_covered(b.lines(), weights_of(b), a.lines(), sharing_, fraction_);
    }

    class KeyTest : public SharingQuery<Space::kDim> {
     public:
      KeyTest(const Test& test, const Value& query)
          : SharingQuery<Space::kDim>(
                query.shape().lines(), test.relation_, test.sharing_, test.fraction_,
                test.needs_coverage() ? &test.weights_of(query.shape()) : nullptr) {}
    };

    const Sharing& sharing() const { return sharing_; }
    double fraction() const { return fraction_; }

    // The lesser of the two coverages, negated so that values more alike come first.
    double unlikeness(const Value& a, const Value& b) const {
      return -std::min(covered(a.shape(), b.shape()), covered(b.shape(), a.shape()));
    }

   private:
    bool needs_coverage() const { return relation_ == SharingRelation::kSimilar; }
    // Similarity needs both coverages, and the first may settle it. A constant query has its
    // weights from an earlier row, so its coverage is the cheaper one. But a row whose box is like
    // the query's has mostly come from an index, which is less sure of the row's own coverage.
    bool is_query_tried_first(const LineSet<Space>& row, const LineSet<Space>& query) const {
      const auto& [low, high] = query.box();
      const double play = squared_distance(low, high) / 16;
      return query.has_weights(sharing_.distance) &&
             (squared_distance(row.box().low, low) > play ||
              squared_distance(row.box().high, high) > play);
    }
    const Weights<Space::kDim>& weights_of(const LineSet<Space>& lines) const {
      return lines.weights(sharing_.distance);
    }
    double covered(const LineSet<Space>& a, const LineSet<Space>& b) const {
      return coverage(a.lines(), weights_of(a), b.lines(), sharing_);
    }

    SharingRelation relation_;
    Sharing sharing_;
    double fraction_;
  };
};

// frechet_shares_path, with its first argument as the row, and with its second.
inline constexpr SharedLines kRowAlongQuery = {SharingRelation::kRowAlongQuery};
inline constexpr SharedLines kQueryAlongRow = {SharingRelation::kQueryAlongRow};
inline constexpr SharedLines kSimilar = {SharingRelation::kSimilar};

}  // namespace frechet::pg
