// GiST's `consistent` function, which tests a key against a condition of a WHERE clause: a probe of
// one of our predicates, or one of PostGIS's box operators.
#include <memory>

#include "pg/index/gist.h"
#include "pg/index/probe.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/postgis_box.h"

namespace frechet::pg {
namespace {

// Tests keys for one probe.
template <int Dim>
class ProbeScan {
 public:
  virtual ~ProbeScan() = default;
  virtual Candidacy test(const IndexKey<Dim>& key) = 0;
};

// A row that makes the predicate raise passes, so that it does so only if it is visible.
template <class Space, class Predicate>
class PredicateScan final : public ProbeScan<Space::kDim> {
 public:
  PredicateScan(const Predicate& predicate, const Probe& probe)
      : prefilter_only_(probe.prefilter_only()) {
    if (probe.has_bad_arguments()) return;
    const Test test(predicate, probe.parameters());
    query_ = probe.find_query<Reading>();
    if (!query_->empty()) key_test_.emplace(test, *query_);
  }

  Candidacy test(const IndexKey<Space::kDim>& key) override {
    if (kRecheckSkipsBadRows<Predicate> && (key.bounds().row_kinds & kRowsWithoutLandmarks) != 0) {
      return Candidacy::kMaybe;
    }
    const Candidacy candidacy = test_exactly(key);
    return prefilter_only_ && candidacy == Candidacy::kMaybe ? Candidacy::kYes : candidacy;
  }

 private:
  using Reading = QueryReadingOf<Predicate, Space>;
  using Test = TestOf<Predicate, Space>;

  Candidacy test_exactly(const IndexKey<Space::kDim>& key) {
    const KeyBounds<Space::kDim>& bounds = key.bounds();
    if (!kRecheckSkipsBadRows<Predicate> &&
        (!query_ || may_be_misfiled<Space>(bounds, query_->srid()))) {
      return Candidacy::kMaybe;
    }
    if ((bounds.row_kinds & Predicate::kRowKinds) == 0) return Candidacy::kNo;
    if (!query_ || bounds.srid != query_->srid()) return Candidacy::kMaybe;
    if (!key_test_) return Candidacy::kNo;
    const PageLockScope locked;
    return key_test_->test(key);
  }

  bool prefilter_only_;
  // Null if the arguments are bad.
  SharedCurve<Reading> query_;
  // Absent also if the query is empty.
  std::optional<typename Test::KeyTest> key_test_;
};

// A condition with the operator @~. It starts anew whenever a rescan brings another probe.
template <class Space>
class ProbeCondition {
 public:
  Candidacy test(const IndexKey<Space::kDim>& key, std::string_view operand) try {
    if (!scan_ || operand.substr(0, sizeof probe_) != probe_.bytes()) start(operand);
    return scan_->test(key);
  } catch (const InterruptDeferred&) {
    return Candidacy::kMaybe;
  }

 private:
  void start(std::string_view operand) {
    scan_.reset();
    probe_ = Probe::read(operand);
    probe_.listing().visit([this](const auto& predicate) {
      using Predicate = std::decay_t<decltype(predicate)>;
      scan_ = std::make_unique<PredicateScan<Space, Predicate>>(predicate, probe_);
    });
  }

  Probe probe_{};
  std::unique_ptr<ProbeScan<Space::kDim>> scan_;
};

// A condition with one of PostGIS's box operators.
template <int Dim>
class BoxCondition {
 public:
  const OperatorBox<Dim>& query(const GISTENTRY& entry, Datum value) {
    if (!box_ || may_start_scan(entry)) load(value);
    return *box_;
  }

 private:
  void load(Datum value) {
    if (is_toasted(value)) {
      if (is_known(stored_bytes(value))) return;
      box_ = stored_box<Dim>(Detoasted(value, format::kLongestHeader).bytes());
      if (!box_) box_ = postgis_box<Dim>(Detoasted(value).bytes());
      return;
    }
    const Detoasted plain(value);
    if (const auto stored = stored_box<Dim>(plain.bytes())) {
      known_.clear();
      box_ = stored;
    } else if (!is_known(plain.bytes())) {
      box_ = postgis_box<Dim>(plain.bytes());
    }
  }

  bool is_known(std::string_view form) {
    if (box_ && form == known_) return true;
    box_.reset();
    known_ = form;
    return false;
  }

  std::optional<OperatorBox<Dim>> box_;
  std::string known_;  // the value of box_, if that took work
};

BoxOperator box_operator(int strategy) {
  switch (strategy) {
    case RTOverlapStrategyNumber:
      return BoxOperator::kOverlaps;
    case RTSameStrategyNumber:
      return BoxOperator::kSame;
    case RTContainsStrategyNumber:
      return BoxOperator::kContains;
    case RTContainedByStrategyNumber:
      return BoxOperator::kWithin;
    default:
      throw std::logic_error("unknown strategy " + std::to_string(strategy));
  }
}

template <class Space>
struct Conditions {
  ProbeCondition<Space> probe;
  BoxCondition<Space::kDim> box;
};

template <class Space>
Datum consistent(FunctionCallInfo fcinfo) {
  constexpr int kDim = Space::kDim;
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  const Datum operand = PG_GETARG_DATUM(1);
  const int strategy = PG_GETARG_UINT16(2);
  auto& state = call_site_state<Conditions<Space>>(fcinfo);
  prefetch_later_keys(entry);
  const Detoasted stored(entry.key);
  const Candidacy candidacy =
      strategy == kMatchStrategy
          ? state.probe.test(read_key<kDim>(stored), Detoasted(operand).bytes())
          : read_key_box<kDim>(stored).test(box_operator(strategy),
                                            state.box.query(entry, operand));
  *pointer_argument<bool>(fcinfo, 4) = candidacy == Candidacy::kMaybe;
  PG_RETURN_BOOL(candidacy != Candidacy::kNo);
}

}  // namespace

FRECHET_FUNCTION(frechet_gist_consistent, consistent<Plane>)
FRECHET_FUNCTION(frechet_gist_geography_consistent, consistent<Globe>)

}  // namespace frechet::pg
