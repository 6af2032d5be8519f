// Lets the kernel's clustering compare rows by one of the indexed predicates.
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

  PredicateSubject(SharedCurve<Values> value, const Test& test, KeptCurves<Values>& kept)
      : value_(std::move(value)), test_(test), kept_(kept), key_test_(test, *value_) {}

  std::string key() override { return Test::key_of(*value_); }
  Candidacy test(const IndexKey<Space::kDim>& key) override { return key_test_.test(key); }
  bool is_alike(int kept) override { return test_.decide(*kept_.find(kept), *value_); }
  double unlikeness(int kept) override { return test_.unlikeness(*value_, *kept_.find(kept)); }

 private:
  SharedCurve<Values> value_;
  Test test_;
  KeptCurves<Values>& kept_;
  typename Test::KeyTest key_test_;
};

}  // namespace frechet::pg
