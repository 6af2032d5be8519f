// A summary's bytes are a head, the vertices, the weights, and a byte for each flag of a bridge.
#include "kernel/cluster/similarity.h"

#include "kernel/base/bytes.h"
#include "kernel/cluster/far_samples.h"

namespace frechet {
namespace {

// This bounds what is kept of a row, at 41 bytes a vertex.
constexpr size_t kMostVertices = 1024;
// A summary with more vertices is made again with this many times the tolerance, this often.
constexpr int kCoarsening = 4;
constexpr int kMostCoarsenings = 4;

// The result may still have too many vertices, since it keeps both ends of every line.
template <int Dim>
Summary<Dim> small_summary(const Lines<Dim>& lines, const Weights<Dim>& weights) {
  double scale = weights.distance();
  for (int coarsenings = 0;; ++coarsenings, scale *= kCoarsening) {
    Summary<Dim> summary(lines, scale, &weights);
    if (summary.vertices.size() <= kMostVertices || coarsenings == kMostCoarsenings) return summary;
  }
}

// It has no padding, which would put undefined bytes in a file.
template <int Dim>
struct Head {
  Box<Dim> box;
  double error;
  uint32_t vertices;
  uint32_t may_have_rings;
};

template <class Item>
void append_items(std::string& bytes, const std::vector<Item>& items) {
  bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
}

template <class Item>
void take_items(std::string_view& bytes, size_t count, std::vector<Item>& items) {
  items.resize(count);
  std::memcpy(items.data(), bytes.data(), count * sizeof(Item));
  bytes.remove_prefix(count * sizeof(Item));
}

template <int Dim>
Curve<Dim> borrowed_curve(const Summary<Dim>& summary) {
  return {summary.vertices.data(), static_cast<int>(summary.vertices.size())};
}

}  // namespace

template <int Dim>
SimilarityFilter<Dim>::SimilarityFilter(const Lines<Dim>& lines, const Weights<Dim>& weights,
                                        bool directed, double fraction)
    : sharing_(Sharing::by_default(weights.distance(), directed)),
      fraction_(fraction),
      ranges_(support_ranges(lines, weights, fraction)),
      summary_(small_summary(lines, weights)),
      summary_curve_(borrowed_curve(summary_)) {}

template <int Dim>
std::string SimilarityFilter<Dim>::summary_bytes() const {
  std::string bytes;
  if (summary_.vertices.size() > kMostVertices) return bytes;
  append_bytes(bytes,
               Head<Dim>{summary_.box, summary_.error,
                         static_cast<uint32_t>(summary_.vertices.size()), summary_.may_have_rings});
  append_items(bytes, summary_.vertices);
  append_items(bytes, summary_.weights);
  bytes.append(summary_.bridges.begin(), summary_.bridges.end());
  return bytes;
}

template <int Dim>
bool SimilarityFilter<Dim>::may_match(const Footprint<Dim>& footprint) {
  if (!probes_) probes_.emplace(summary_, sharing_.distance);
  return probes_->may_be_covered(footprint, fraction_);
}

template <int Dim>
void SimilarityFilter<Dim>::read_other(std::string_view bytes) {
  const auto head = read_bytes<Head<Dim>>(bytes.data());
  bytes.remove_prefix(sizeof head);
  other_.box = head.box;
  other_.error = head.error;
  other_.may_have_rings = head.may_have_rings != 0;
  take_items(bytes, head.vertices, other_.vertices);
  take_items(bytes, head.vertices, other_.weights);
  other_.bridges.assign(bytes.begin(), bytes.end());
}

template <int Dim>
bool SimilarityFilter<Dim>::samples_may_match() const {
  return may_be_covered(other_, summary_curve_, summary_.error, sharing_.distance, fraction_) &&
         may_be_covered(summary_, borrowed_curve(other_), other_.error, sharing_.distance,
                        fraction_);
}

template <int Dim>
Candidacy SimilarityFilter<Dim>::test(std::string_view bytes) {
  if (bytes.empty() || summary_.vertices.size() > kMostVertices) return Candidacy::kMaybe;
  read_other(bytes);
  if (!bounds_) bounds_.emplace(summary_, SharingRelation::kSimilar, sharing_, fraction_);
  return bounds_->may_match(other_) && samples_may_match() ? bounds_->test(other_) : Candidacy::kNo;
}

template class SimilarityFilter<2>;
template class SimilarityFilter<3>;

}  // namespace frechet
