// Turns the two geometry or geography arguments that most SQL functions take first into prepared
// curves. It checks that their SRIDs agree, and avoids work that a query repeats for each row: a
// constant is prepared once, and a far row is rejected before it is read in full.
#pragma once

#include <any>
#include <array>
#include <optional>

#include "pg/curves/curve_slot.h"
#include "pg/postgis/detoast.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace frechet::pg {

// What errors call the arguments.
using Names = std::array<const char*, 2>;
constexpr Names kCurveNames = {"first argument (a)", "second argument (b)"};
constexpr Names kTrackAndRoute = {"first argument (track)", "second argument (route)"};

template <class Space>
class CurveArguments {
 public:
  struct Pair {
    const Prepared<Space>& a;
    const Prepared<Space>& b;

    bool any_empty() const { return a.empty() || b.empty(); }
  };

  const Prepared<Space>* load_if_cheap(FunctionCallInfo fcinfo, int index, const Names& names) {
    if (const Prepared<Space>* constant = known_constant(fcinfo, index)) return constant;
    return slots_[index].load_if_cheap(PG_GETARG_DATUM(index), names[index]);
  }

  const Prepared<Space>& load(FunctionCallInfo fcinfo, int index, const Names& names) {
    if (const Prepared<Space>* constant = known_constant(fcinfo, index)) return *constant;
    return slots_[index].load(PG_GETARG_DATUM(index), names[index]);
  }

  Pair load_both(FunctionCallInfo fcinfo, const Names& names) {
    const Prepared<Space>& a = load(fcinfo, 0, names);
    return checked(a, load(fcinfo, 1, names));
  }

  // Like load_both(), but gives nothing if the first vertex of a toasted line is already too far
  // from the other curve. So in a scan of a table, most rows are rejected without reading more than
  // their first chunk.
  std::optional<Pair> load_unless_far(FunctionCallInfo fcinfo, double distance) {
    const Prepared<Space>* a = load_if_cheap(fcinfo, 0, kCurveNames);
    const Prepared<Space>* b = load_if_cheap(fcinfo, 1, kCurveNames);
    if ((a == nullptr) != (b == nullptr)) {
      const int unread = a == nullptr ? 0 : 1;
      if (!slots_[unread].repeats(PG_GETARG_DATUM(unread)) &&
          starts_too_far(PG_GETARG_DATUM(unread), a == nullptr ? *b : *a, distance)) {
        return std::nullopt;
      }
    }
    if (a == nullptr) a = &load(fcinfo, 0, kCurveNames);
    if (b == nullptr) b = &load(fcinfo, 1, kCurveNames);
    return checked(*a, *b);
  }

  // The argument as it was last prepared, if it is a constant. A parameter does not count, since
  // PL/pgSQL can change one between calls.
  const Prepared<Space>* known_constant(FunctionCallInfo fcinfo, int index) const {
    const Node* call = fcinfo->flinfo->fn_expr;
    const List* arguments = NIL;
    if (call != nullptr && IsA(call, FuncExpr)) {
      arguments = reinterpret_cast<const FuncExpr*>(call)->args;
    } else if (call != nullptr && IsA(call, OpExpr)) {
      arguments = reinterpret_cast<const OpExpr*>(call)->args;
    }
    return index < list_length(arguments) && IsA(list_nth(arguments, index), Const)
               ? slots_[index].latest().get()
               : nullptr;
  }

  CurveSlot<Space>& slot(int index) { return slots_[index]; }

 private:
  static Pair checked(const Prepared<Space>& a, const Prepared<Space>& b) {
    check_same_srid(a.line(), b.line());
    return {a, b};
  }

  static bool starts_too_far(Datum toasted, const Prepared<Space>& other, double distance) {
    const auto line = summarize_line(Detoasted(toasted, LineSummary::kBytes).bytes());
    if (!line || line->srid != other.srid() || other.empty()) return false;
    return Space::starts_too_far(line->start, other.shape(), distance);
  }

  std::array<CurveSlot<Space>, 2> slots_;
};

// The arguments of a function that may read its two values in different ways, such as a track with
// gaps and a route without.
template <class First, class Second>
class UnlikeArguments {
 public:
  struct Pair {
    const Prepared<First>& a;
    const Prepared<Second>& b;
  };

  Pair load_both(FunctionCallInfo fcinfo, const Names& names) {
    const Prepared<First>& a = first_.load(fcinfo, 0, names);
    const Prepared<Second>& b = second_.load(fcinfo, 1, names);
    check_same_srid(a.line(), b.line());
    return {a, b};
  }

 private:
  CurveArguments<First> first_;
  CurveArguments<Second> second_;
};

// The arguments of a call site whose Space is known only at run time: the index's operator, which
// serves every predicate. In a plan, one call site always has one predicate, so one Space is kept.
class AnyArguments {
 public:
  template <class Space>
  CurveArguments<Space>& read_as() {
    auto* known = std::any_cast<CurveArguments<Space>>(&arguments_);
    return known != nullptr ? *known : arguments_.emplace<CurveArguments<Space>>();
  }

 private:
  std::any arguments_;
};

// A call's first two arguments. Both stay valid until the next call at this call site.
template <class Space>
typename CurveArguments<Space>::Pair curve_arguments(FunctionCallInfo fcinfo,
                                                     const Names& names = kCurveNames) {
  return call_site_state<CurveArguments<Space>>(fcinfo).load_both(fcinfo, names);
}

}  // namespace frechet::pg
