#include "support/variants.h"

#include "kernel/decide/decider.h"

namespace frechet::test {
namespace {

struct Switchboard : Observer {
  explicit Switchboard(Variant chosen) : variant(chosen) {}

  bool allows(Stage filter) const { return (variant.filters & bit(filter)) != 0; }
  bool allows(Rule rule) const { return (variant.rules & bit(rule)) != 0; }
  int64_t limit_work(int64_t usual) const { return variant.work < 0 ? usual : variant.work; }
  void rule_used(Rule rule) { outcome.rules_used |= bit(rule); }
  void box_visited(const Corner& /*low*/, const Corner& /*high*/) { ++outcome.boxes; }

  Variant variant;
  Outcome outcome;
};

}  // namespace

template <int Dim>
Outcome decide_with(Variant variant, const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  Switchboard observer(variant);
  const Decision decision = decide(FreeSpace<Dim>(a, b, distance), observer);
  observer.outcome.close = decision.within;
  observer.outcome.stage = decision.stage;
  return observer.outcome;
}

template <int Dim>
Outcome contains_with(Variant variant, const Curve<Dim>& track, const Curve<Dim>& route,
                      double distance) {
  Switchboard observer(variant);
  observer.outcome.close = decide_contains(FreeSpace<Dim>(track, route, distance), observer);
  return observer.outcome;
}

template Outcome decide_with(Variant, const Curve<2>&, const Curve<2>&, double);
template Outcome decide_with(Variant, const Curve<3>&, const Curve<3>&, double);
template Outcome contains_with(Variant, const Curve<2>&, const Curve<2>&, double);
template Outcome contains_with(Variant, const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet::test
