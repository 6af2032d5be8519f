// Checks the times of a recording, and says how to mend them.
#include "pg/postgis/times.h"

#include "kernel/base/interrupt.h"
#include "pg/border/error.h"

namespace frechet::pg {

std::vector<double> checked_times(const SerializedLine& track, const char* name) {
  if (!track.layout().has_m) {
    throw SqlError{sqlstate::kInvalidParameter, std::string(name) + " has no times",
                   "Store each fix's time in M, in seconds. frechet_clean then drops any fixes "
                   "whose times are wrong."};
  }
  std::vector<double> times;
  times.reserve(track.size());
  for (int vertex = 0; vertex < track.size(); ++vertex) {
    const double time = time_of(track.layout(), track.vertex(vertex));
    const bool goes_back = vertex > 0 && time < times.back();
    if (!std::isfinite(time) || goes_back) {
      throw SqlError{sqlstate::kInvalidParameter,
                     std::string(name) + " has the time " + number_text(time) + " at vertex " +
                         std::to_string(vertex + 1) +
                         (goes_back ? ", after " + number_text(times.back()) : ""),
                     "Times must be finite, and never go back. Drop such fixes with "
                     "frechet_clean(track, max_speed)."};
    }
    times.push_back(time);
    poll_interrupt(4);
  }
  return times;
}

}  // namespace frechet::pg
