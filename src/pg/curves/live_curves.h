// A registry of the prepared values that exist in this process, so that equal values are one
// object. The scans of a table's partitions, their rechecks and the statement's output then share
// one copy of the query, and a small handle is enough to pass it to an index scan.
#pragma once

#include <memory>
#include <unordered_map>

#include "pg/curves/prepared.h"

namespace frechet::pg {

template <class Space>
using SharedCurve = std::shared_ptr<const Prepared<Space>>;

// Names a value for as long as it lives, and no other afterwards.
struct CurveHandle {
  uint64_t fingerprint;
  uint64_t serial;
};

// Owns nothing: a value leaves when its last user lets go.
template <class Space>
class LiveCurves {
 public:
  // Throws SqlError, calling the value `name`.
  static SharedCurve<Space> prepare(std::string_view bytes, const char* name) {
    const uint64_t fingerprint = fingerprint_of(bytes);
    if (SharedCurve<Space> known =
            find_if(fingerprint, [&](const Entry& entry) { return entry.bytes() == bytes; })) {
      return known;
    }
    auto entry = std::make_shared<Entry>(bytes, name, CurveHandle{fingerprint, ++latest_serial_});
    entries_.emplace(fingerprint, entry.get());
    return entry;
  }

  // Requires a result of prepare().
  static CurveHandle handle_of(const Prepared<Space>& curve) {
    return static_cast<const Entry&>(curve).handle;
  }

  // Null if the value is gone.
  static SharedCurve<Space> find(const CurveHandle& handle) {
    return find_if(handle.fingerprint,
                   [&](const Entry& entry) { return entry.handle.serial == handle.serial; });
  }

 private:
  struct Entry : Prepared<Space>, std::enable_shared_from_this<Entry> {
    Entry(std::string_view bytes, const char* name, CurveHandle handle)
        : Prepared<Space>(bytes, name), handle(handle) {}
    ~Entry() {
      auto [at, end] = entries_.equal_range(handle.fingerprint);
      while (at != end && at->second != this) ++at;
      if (at != end) entries_.erase(at);
    }

    CurveHandle handle;
  };

  // Hashes the size and three samples, so that a long value costs no more than a short one.
  static uint64_t fingerprint_of(std::string_view bytes) {
    constexpr size_t kSample = 32;
    const size_t last = bytes.size() - std::min(bytes.size(), kSample);
    uint64_t result = bytes.size();
    for (const size_t offset : {size_t{0}, last / 2, last}) {
      result = result * 31 + std::hash<std::string_view>()(bytes.substr(offset, kSample));
    }
    return result;
  }

  template <class Test>
  static SharedCurve<Space> find_if(uint64_t fingerprint, const Test& test) {
    for (auto [at, end] = entries_.equal_range(fingerprint); at != end; ++at) {
      if (test(*at->second)) return at->second->shared_from_this();
    }
    return nullptr;
  }

  static inline std::unordered_multimap<uint64_t, Entry*> entries_;
  static inline uint64_t latest_serial_ = 0;
};

}  // namespace frechet::pg
