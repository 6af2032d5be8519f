// The entry points of the window functions frechet_cluster and frechet_cluster_dbscan. They read a
// partition's rows and settings, and leave the clustering itself to kernel/cluster/clusters.h.
#include "pg/cluster/predicate_subject.h"
#include "pg/cluster/similar_subject.h"
#include "pg/cluster/window.h"

namespace frechet::pg {
namespace {

constexpr int kNoCluster = DensityClusters<2>::kNoise;

// The arguments after the curve, which hold for a whole partition.
class Settings {
 public:
  enum Name { kDistance, kMinPoints, kFraction, kDirected, kCount };

  Settings(const WindowRow& first, bool has_min_points) : has_min_points_(has_min_points) {
    for (int name = 0; name < kCount; ++name) values_[name] = read(first, name);
  }

  const std::optional<double>& operator[](Name name) const { return values_[name]; }
  bool are_complete() const {
    return values_[kDistance] && values_[kMinPoints] && values_[kDirected];
  }

  void check_same_in(const WindowRow& row) const {
    constexpr std::array<const char*, kCount> kNames = {"distance", "minpoints", "fraction",
                                                        "directed"};
    for (int name = 0; name < kCount && row.position() > 0; ++name) {
      if (row.is_constant(index_of(name))) continue;
      const std::optional<double> value = read(row, name);
      if (value == values_[name] || text(name, value) == text(name, values_[name])) continue;
      throw SqlError{sqlstate::kInvalidParameter,
                     std::string(kNames[name]) + " must not vary within a partition, but is " +
                         text(name, values_[name]) + " and then " + text(name, value),
                     "Pass a constant, or add the argument to PARTITION BY."};
    }
  }

 private:
  int index_of(int name) const { return name == kDistance || has_min_points_ ? name + 1 : name; }

  std::optional<double> read(const WindowRow& row, int name) const {
    if (name == kMinPoints && !has_min_points_) return 1;
    const std::optional<Datum> value = row.argument(index_of(name));
    if (!value) return std::nullopt;
    if (name == kMinPoints) return DatumGetInt32(*value);
    return name == kDirected ? static_cast<double>(DatumGetBool(*value)) : DatumGetFloat8(*value);
  }

  static std::string text(int name, const std::optional<double>& value) {
    if (!value) return "NULL";
    if (name == kDirected) return *value != 0 ? "true" : "false";
    return number_text(*value);
  }

  bool has_min_points_;
  std::array<std::optional<double>, kCount> values_;
};

// Gives the rows of one partition their clusters, in order.
class Labeller {
 public:
  virtual ~Labeller() = default;
  virtual int label(const WindowRow& row, const Settings& settings) = 0;
};

// For a partition with a NULL among its settings.
class Unlabelled final : public Labeller {
  int label(const WindowRow& row, const Settings& settings) override {
    settings.check_same_in(row);
    return kNoCluster;
  }
};

// Leader clustering. It needs no later row, and keeps only the leaders.
template <class RowSubject>
class ByLeaders final : public Labeller {
 public:
  static constexpr bool kHasMinPoints = false;

  explicit ByLeaders(const typename RowSubject::Test& test) : test_(test) {}

  int label(const WindowRow& row, const Settings& settings) override {
    row.release_earlier_rows();
    settings.check_same_in(row);
    const std::optional<Datum> value = row.argument(0);
    const auto curve = value ? leaders_.prepare(*value) : nullptr;
    if (!curve) return kNoCluster;
    RowSubject subject(curve, test_, leaders_);
    const int cluster = clusters_.add(subject);
    if (cluster == leaders_.count()) subject.keep(*value);
    return cluster;
  }

 private:
  typename RowSubject::Test test_;
  typename RowSubject::Kept leaders_;
  LeaderClusters<RowSubject::Values::kDim> clusters_;
};

// DBSCAN. It reads the whole partition at its first row, and then keeps only the labels.
template <class RowSubject>
class ByDensity final : public Labeller {
 public:
  static constexpr bool kHasMinPoints = true;

  explicit ByDensity(const typename RowSubject::Test& test) : test_(test) {}

  int label(const WindowRow& row, const Settings& settings) override {
    if (row.position() == 0) label_all(row, settings);
    return has_curve_[row.position()] ? labels_[labelled_++] : kNoCluster;
  }

 private:
  void label_all(const WindowRow& first, const Settings& settings) {
    const double min_points = *settings[Settings::kMinPoints];
    if (min_points < 1) {
      throw SqlError{sqlstate::kInvalidParameter,
                     "minpoints must be at least 1, but is " + number_text(min_points),
                     "A row counts among its own neighbours, so pass 1 to leave no row as noise."};
    }
    typename RowSubject::Kept curves;
    DensityClusters<RowSubject::Values::kDim> clusters(static_cast<int>(min_points));
    first.for_each_to_end([&](const WindowRow& row) {
      settings.check_same_in(row);
      const std::optional<Datum> value = row.argument(0);
      const auto curve = value ? curves.prepare(*value) : nullptr;
      has_curve_.push_back(curve != nullptr);
      if (!curve) return;
      RowSubject subject(curve, test_, curves);
      clusters.add(subject);
      subject.keep(*value);
    });
    labels_ = clusters.finish(
        [&](int kept) { return std::make_unique<RowSubject>(curves.find(kept), test_, curves); });
  }

  typename RowSubject::Test test_;
  std::vector<bool> has_curve_;
  // One for each row that has a curve.
  std::vector<int> labels_;
  size_t labelled_ = 0;
};

template <class Space, template <class> class Method>
std::unique_ptr<Labeller> make_labeller(const Settings& settings) {
  if (!settings.are_complete()) return std::make_unique<Unlabelled>();
  const double distance = *settings[Settings::kDistance];
  const bool directed = *settings[Settings::kDirected] != 0;
  if (const auto fraction = settings[Settings::kFraction]) {
    return std::make_unique<Method<SimilarSubject<Space>>>(
        SharedLines::Test<Space>(kSimilar, {distance, *fraction, directed}));
  }
  return std::make_unique<Method<PredicateSubject<Space, WholeCurves>>>(
      WholeCurves::Test<Space>(directed ? kWithin : kWithinUndirected, {distance}));
}

struct Partition {
  std::optional<Settings> settings;
  std::unique_ptr<Labeller> labeller;
};

template <class Space, template <class> class Method>
Datum cluster(FunctionCallInfo fcinfo) {
  const WindowRow row(fcinfo);
  auto& partition = call_site_state<Partition>(fcinfo);
  if (row.position() == 0) {
    partition.labeller = make_labeller<Space, Method>(partition.settings.emplace(
        row, Method<PredicateSubject<Space, WholeCurves>>::kHasMinPoints));
  }
  const int label = partition.labeller->label(row, *partition.settings);
  if (label == kNoCluster) PG_RETURN_NULL();
  PG_RETURN_INT32(label);
}

}  // namespace

FRECHET_FUNCTION(frechet_cluster, cluster<Plane, ByLeaders>)
FRECHET_FUNCTION(frechet_cluster_geography, cluster<Globe, ByLeaders>)
FRECHET_FUNCTION(frechet_cluster_dbscan, cluster<Plane, ByDensity>)
FRECHET_FUNCTION(frechet_cluster_dbscan_geography, cluster<Globe, ByDensity>)

}  // namespace frechet::pg
