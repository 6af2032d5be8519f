// Prepared<Space> is a PostGIS value that has been read, validated and converted into what the
// kernel compares. It keeps a copy of the value's bytes, because the datum will not last, and
// results take their Z and M from there.
#pragma once

#include <memory>
#include <optional>

#include "kernel/base/interrupt.h"
#include "kernel/index/query.h"
#include "pg/curves/spaces.h"

namespace frechet::pg {

template <class Space>
class Prepared {
 public:
  // If `kept_gap_ends` is given, the value's other gaps become edges.
  Prepared(std::string_view bytes, const char* name,
           const std::vector<int>* kept_gap_ends = nullptr)
      : size_(bytes.size()),
        storage_(aligned_copy(bytes, name)),
        line_(this->bytes(), name, Space::kReadDimensions, Space::kAccepts) {
    if (kept_gap_ends != nullptr) line_.keep_gaps(*kept_gap_ends);
    if (line_.size() > 0) shape_.emplace(Space::prepare(line_, name));
  }

  std::string_view bytes() const { return {storage_.get() + kHeaderBytes, size_}; }
  const SerializedLine& line() const { return line_; }
  int32_t srid() const { return line_.layout().srid; }

  bool empty() const { return !shape_; }
  const typename Space::Shape& shape() const { return *shape_; }
  const Curve<Space::kDim>& curve() const { return Space::curve(*shape_); }
  // Where the index searches that take this value as their query keep its simplification.
  const std::shared_ptr<SimplifiedQuery<Space::kDim>>& simplified() const {
    if (!simplified_) simplified_ = std::make_shared<SimplifiedQuery<Space::kDim>>();
    return simplified_;
  }

  // Includes the simplified query, which may be made later, as a cache counts a value only once.
  size_t allocated_bytes() const {
    constexpr int kSimplifiedVertices = SimplifiedQuery<Space::kDim>::kVertices;
    const size_t simplified =
        line_.size() > kSimplifiedVertices ? kSimplifiedVertices * sizeof(Point<Space::kDim>) : 0;
    return sizeof *this + size_ + simplified + (shape_ ? shape_->allocated_bytes() : 0);
  }

 private:
  // Coordinates are aligned when the bytes follow a full varlena header.
  static constexpr size_t kHeaderBytes = 4;

  static std::unique_ptr<char[]> aligned_copy(std::string_view bytes, const char* name) {
    // A value that may be over the limit is refused before memory is spent on it.
    if (bytes.size() > kMaxVertices * sizeof(Point<2>)) {
      const SerializedLine checked(bytes, name, Space::kReadDimensions, Space::kAccepts);
    }
    std::unique_ptr<char[]> copy(new char[kHeaderBytes + bytes.size()]);
    for (size_t done = 0; done < bytes.size();) {
      const size_t copied = bytes.copy(copy.get() + kHeaderBytes + done, size_t{1} << 20, done);
      done += copied;
      poll_interrupt(static_cast<int64_t>(copied / sizeof(Point<2>)));
    }
    return copy;
  }

  size_t size_;
  std::unique_ptr<char[]> storage_;
  SerializedLine line_;
  std::optional<typename Space::Shape> shape_;
  mutable std::shared_ptr<SimplifiedQuery<Space::kDim>> simplified_;
};

}  // namespace frechet::pg
