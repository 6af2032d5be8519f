// Prints the kernel's results as hexadecimal floats, so that equal text means equal bits.
#pragma once

#include <cstdio>
#include <optional>
#include <string>

#include "kernel/certificate/certify.h"
#include "kernel/index/sharing_query.h"
#include "kernel/map_match/snap.h"
#include "kernel/split/periods.h"
#include "kernel/subcurves/timed_passes.h"

namespace frechet::test {

// A line of output, which names its case and family.
class Row {
 public:
  Row(int number, const char* family) { std::printf("%d %s", number, family); }
  ~Row() { std::puts(""); }

  template <class... Values>
  void add(const Values&... values) {
    (put(values), ...);
  }

 private:
  static void put(double value) { std::printf(" %a", value); }
  static void put(Candidacy candidacy) { put(static_cast<int>(candidacy)); }
  void put(const std::string& bytes) { put(std::vector<uint8_t>(bytes.begin(), bytes.end())); }
  void put(const Location& at) { add(at.vertex, at.fraction); }
  void put(const Stretch& stretch) { add(stretch.from, stretch.to); }
  void put(const CertifiedLocation& spot) { add(spot.kind, spot.index, spot.center); }
  void put(const Leg& leg) {
    add(leg.arc.index, leg.from, leg.to, leg.track, leg.starts_part, leg.matched);
  }
  void put(const TimedPass& pass) { add(pass.stretch, pass.shortfall); }
  void put(const Period& period) { add(period.kind, period.first, period.last); }
  void put(const SnappedFix& fix) { add(fix.leg, fix.offset, fix.confidence); }
  template <class Value>
  void put(const std::optional<Value>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  template <class Range, class = typename Range::value_type>
  void put(const Range& range) {
    for (const auto& value : range) put(value);
  }
};

}  // namespace frechet::test
