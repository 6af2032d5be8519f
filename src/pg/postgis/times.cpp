// Checks the times of a recording, and says how to mend them.
#include "pg/postgis/times.h"

#include "kernel/base/interrupt.h"
#include "pg/border/error.h"

namespace frechet::pg {

double checked_seconds(double seconds) {
  if (seconds >= 0) return seconds;
  throw SqlError{sqlstate::kInvalidParameter,
                 "seconds must not be negative or NaN, but is " + number_text(seconds),
                 "Pass a number of seconds from 0 to Infinity."};
}

std::vector<double> checked_times(const SerializedLine& track, const char* name) {
  if (!track.layout().has_m) {
    throw SqlError{sqlstate::kInvalidParameter, std::string(name) + " has no times",
                   "Store each fix's time in M, in seconds. frechet_clean then drops any fixes "
                   "whose times are wrong."};
  }
  std::vector<double> times;
  times.reserve(track.size());
  double latest = -kInfinity;
  for (int vertex = 0; vertex < track.size(); ++vertex) {
    times.push_back(time_of(track.layout(), track.vertex(vertex)));
    // Where two parts join, the vertex has a second time, at which the recording resumes.
    for (const double time : {times.back(), time_of(track.layout(), track.edge_start(vertex))}) {
      const bool goes_back = time < latest;
      if (!std::isfinite(time) || goes_back) {
        throw SqlError{sqlstate::kInvalidParameter,
                       std::string(name) + " has the time " + number_text(time) + " at vertex " +
                           std::to_string(vertex + 1) +
                           (goes_back ? ", after " + number_text(latest) : ""),
                       "Times must be finite, and never go back. Drop such fixes with "
                       "frechet_clean(track, max_speed)."};
      }
      latest = time;
    }
    poll_interrupt(8);
  }
  return times;
}

}  // namespace frechet::pg
