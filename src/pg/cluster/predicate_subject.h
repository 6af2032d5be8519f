// Lets the kernel's clustering compare rows from end to end, by one of the indexed predicates.
#pragma once

#include "kernel/cluster/clusters.h"
#include "pg/cluster/kept_curves.h"
#include "pg/predicates/table.h"

namespace frechet::pg {

// The row that is being clustered. It is the predicate's query, and the kept curves are its rows.
template <class Space, class Predicate>
class PredicateSubject final : public Subject<Space::kDim> {
 public:
  using Values = RowReadingOf<Predicate, Space>;
  using Test = TestOf<Predicate, Space>;
  using Kept = KeptCurves<Values>;

  PredicateSubject(SharedCurve<Values> value, const Test& test, Kept& kept)
      : value_(std::move(value)), test_(test), kept_(kept), key_test_(test, *value_) {}

  std::string key() override { return Test::key_of(*value_); }
  Candidacy test(const IndexKey<Space::kDim>& key) override { return key_test_.test(key); }
  bool is_alike(int kept) override { return test_.decide(*kept_.find(kept), *value_); }
  double unlikeness(int kept) override { return test_.unlikeness(*value_, *kept_.find(kept)); }

  // Keeps this row for later ones. `stored` is its value as the server passed it.
  void keep(Datum stored) { kept_.keep(stored, value_); }

 private:
  SharedCurve<Values> value_;
  Test test_;
  Kept& kept_;
  typename Test::KeyTest key_test_;
};

}  // namespace frechet::pg
