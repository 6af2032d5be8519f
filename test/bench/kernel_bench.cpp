// Times the kernel on request. bench.py drives it through the protocol in
// docs/internals/benchmark.md.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "bench/curve_set.h"
#include "kernel/certificate/certificate.h"
#include "kernel/certificate/certify.h"
#include "kernel/curve/scan.h"
#include "kernel/decide/decider.h"
#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"

namespace frechet::bench {
namespace {

// In the order of the kernel's enumerations.
constexpr std::array<std::string_view, kStageCount> kStageNames = {
    "end-points", "bounding-box", "identical",        "greedy",  "equal-time",
    "negative",   "local-repair", "lowest-traversal", "complete"};
constexpr std::array<std::string_view, kRuleCount> kRuleNames = {"I",    "II",   "IIIa",
                                                                 "IIIb", "IIIc", "IV"};
constexpr std::array<std::string_view, 3> kInstructionSetNames = {"portable", "avx2", "avx512"};

template <size_t N>
size_t index_of(const std::array<std::string_view, N>& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) - names.begin();
}

// Counts the decider's work, and can deny it filters and rules.
struct Experiment : Observer {
  bool allows(Stage filter) const { return !omitted_filters[static_cast<int>(filter)]; }
  bool allows(Rule rule) const { return !omitted_rules[static_cast<int>(rule)]; }
  void box_visited(const Corner& /*low*/, const Corner& /*high*/) { ++boxes; }

  std::array<bool, kStageCount> omitted_filters{};
  std::array<bool, kRuleCount> omitted_rules{};
  int64_t boxes = 0;
};

using Lines = std::vector<std::string>;

// One line of a batch. Each verb gives only the fields that it needs.
struct Item {
  int a = 0;
  int b = 0;
  double distance = 0;
};
enum class Fields { kCurve, kPair, kDecision, kRange };

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class Session {
 public:
  // Returns the reply, without its leading "ok".
  std::string answer(const std::string& verb, const Lines& lines) {
    seconds_ = 0;
    answers_.str("");
    answers_.precision(17);
    dispatch(verb, lines);
    std::ostringstream reply;
    reply << seconds_ << answers_.str();
    return reply.str();
  }

 private:
  void dispatch(const std::string& verb, const Lines& lines) {
    const auto plain = [](const Curve<2>& a, const Curve<2>& b, double d) {
      return within(a, b, d);
    };
    const auto certified = [](const Curve<2>& a, const Curve<2>& b, double d) {
      return certify(a, b, d).within;
    };
    if (verb == "load") return load(lines);
    if (verb == "prepare") return prepare(parse(lines, Fields::kCurve));
    if (verb == "decide") return decisions(parse(lines, Fields::kDecision));
    if (verb == "distance") return distances(parse(lines, Fields::kPair));
    if (verb == "range") return ranges(parse(lines, Fields::kRange), plain);
    if (verb == "certify") return ranges(parse(lines, Fields::kRange), certified);
    if (verb == "candidates") return candidates(parse(lines, Fields::kRange));
    if (verb == "explain") return explain(parse(lines, Fields::kDecision));
    if (verb == "omit") return omit(lines);
    if (verb == "instructions") return instructions(lines);
    if (verb == "memory") return memory();
    throw std::runtime_error("unknown verb " + verb);
  }

  std::vector<Item> parse(const Lines& lines, Fields fields) const {
    const auto known = [this](int id) { return id >= 0 && id < curves_.size(); };
    std::vector<Item> items;
    for (const std::string& line : lines) {
      std::istringstream words(line);
      Item& item = items.emplace_back();
      words >> item.a;
      if (fields == Fields::kPair || fields == Fields::kDecision) words >> item.b;
      if (fields == Fields::kRange || fields == Fields::kDecision) words >> item.distance;
      if (!words || !known(item.a) || !known(item.b) || item.distance < 0) {
        throw std::runtime_error("bad item: " + line);
      }
    }
    return items;
  }

  // Keeps the formatting of answers off the clock.
  template <class Compute>
  void time_batch(const std::vector<Item>& items, Compute compute) {
    std::vector<double> results(items.size());
    seconds_ =
        seconds_of([&] { std::transform(items.begin(), items.end(), results.begin(), compute); });
    for (const double result : results) answers_ << ' ' << result;
  }

  void load(const Lines& lines) {
    if (lines.size() != 1) throw std::runtime_error("load takes one path");
    curves_ = CurveSet();
    seconds_ = seconds_of([&] { curves_ = CurveSet(lines[0]); });
    answers_ << ' ' << curves_.size();
    // The parser's buffers must not count towards the peak that `memory` reports.
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    std::ofstream("/proc/self/clear_refs") << "5";
  }

  void prepare(const std::vector<Item>& items) {
    time_batch(items, [this](const Item& item) {
      const std::vector<Point<2>>& vertices = curves_.vertices(item.a);
      const Curve<2> curve(vertices.data(), static_cast<int>(vertices.size()));
      return curve.box().high[0] - curve.box().low[0];
    });
  }

  void decisions(const std::vector<Item>& items) {
    time_batch(items, [this](const Item& item) {
      return within(curves_[item.a], curves_[item.b], item.distance);
    });
  }

  void distances(const std::vector<Item>& items) {
    time_batch(items,
               [this](const Item& item) { return distance(curves_[item.a], curves_[item.b]); });
  }

  template <class Decide>
  void ranges(const std::vector<Item>& items, Decide is_within) {
    for (const Item& item : items) {
      const std::vector<int> ids = curves_.candidates(item.a, item.distance);
      int64_t count = 0;
      int64_t sum = 0;
      seconds_ += seconds_of([&] {
        for (const int id : ids) {
          if (!is_within(curves_[item.a], curves_[id], item.distance)) continue;
          ++count;
          sum += id;
        }
      });
      answers_ << ' ' << count << ',' << sum;
    }
  }

  void candidates(const std::vector<Item>& items) {
    for (const Item& item : items) {
      answers_ << ' ' << curves_.candidates(item.a, item.distance).size();
    }
  }

  void explain(const std::vector<Item>& items) {
    for (const Item& item : items) {
      Experiment run = experiment_;
      Decision decision{};
      const double seconds = seconds_of([&] {
        decision = decide(FreeSpace<2>(curves_[item.a], curves_[item.b], item.distance), run);
      });
      seconds_ += seconds;
      answers_ << ' ' << decision.within << ',' << kStageNames[static_cast<int>(decision.stage)]
               << ',' << run.boxes << ',' << seconds;
    }
  }

  void omit(const Lines& names) {
    Experiment experiment;
    for (const std::string& name : names) {
      if (const size_t rule = index_of(kRuleNames, name); rule < kRuleNames.size()) {
        experiment.omitted_rules[rule] = true;
      } else if (const size_t stage = index_of(kStageNames, name); stage < kStageNames.size()) {
        experiment.omitted_filters[stage] = true;
      } else {
        throw std::runtime_error("unknown rule or filter " + name);
      }
    }
    experiment_ = experiment;
  }

  void instructions(const Lines& names) {
    for (const std::string& name : names) {
      const size_t set = index_of(kInstructionSetNames, name);
      if (set == kInstructionSetNames.size()) {
        throw std::runtime_error("unknown instruction set " + name);
      }
      answers_ << ' ' << select_instruction_set(static_cast<InstructionSet>(set));
    }
  }

  void memory() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
      if (int64_t kilobytes = 0; word == "VmHWM:" && status >> kilobytes) {
        answers_ << ' ' << kilobytes * 1024;
        return;
      }
    }
    throw std::runtime_error("this system does not report peak memory");
  }

  CurveSet curves_;
  Experiment experiment_;
  double seconds_ = 0;
  std::ostringstream answers_;
};

}  // namespace
}  // namespace frechet::bench

int main() {
  std::ios::sync_with_stdio(false);
  frechet::bench::Session session;
  for (std::string header; std::getline(std::cin, header);) {
    std::string verb;
    int count = 0;
    std::istringstream(header) >> verb >> count;
    frechet::bench::Lines lines;
    for (std::string line; count > 0 && std::getline(std::cin, line); --count) {
      lines.push_back(line);
    }
    try {
      const std::string reply = session.answer(verb, lines);
      std::cout << "ok " << reply << std::endl;
    } catch (const std::exception& error) {
      std::cout << "error " << error.what() << std::endl;
    }
  }
}
