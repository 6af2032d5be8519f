// A stream is a series of groups: a control byte, then an item for each of its bits, lowest first.
// A 0 is a literal byte. A 1 is a match, which repeats earlier output: 4 bits of length, 12 of
// offset, and a further byte of length if those 4 are all set.
#include "pg/postgis/pglz.h"

#include <cstdint>
#include <cstring>

namespace frechet::pg {
namespace {

constexpr size_t kGroupItems = 8;
constexpr size_t kShortestMatch = 3;
constexpr size_t kLongMatch = kShortestMatch + 15;
constexpr size_t kBlock = 16;
// The most that a group reads, and that it writes without long matches, with a block to spare.
constexpr size_t kGroupInput = 1 + kGroupItems * 3 + kBlock;
constexpr size_t kGroupOutput = kGroupItems * kLongMatch + kBlock;

class Unpacker {
 public:
  Unpacker(std::string_view packed, char* out, size_t size)
      : in_(reinterpret_cast<const uint8_t*>(packed.data())),
        in_end_(in_ + packed.size()),
        begin_(out),
        out_(out),
        out_end_(out + size) {}

  bool run() {
    while (input_left() >= kGroupInput && output_left() >= kGroupOutput) {
      if (!group_by_blocks()) return false;
    }
    while (input_left() > 0) {
      if (!items_by_bytes(read_control())) return false;
    }
    return output_left() == 0;
  }

 private:
  struct Repeat {
    size_t length;
    size_t offset;
  };

  size_t input_left() const { return in_end_ - in_; }
  size_t output_left() const { return out_end_ - out_; }
  // A bit above the items marks their end.
  unsigned read_control() { return *in_++ | 1U << kGroupItems; }

  Repeat read_match() {
    Repeat match = {(in_[0] & 0x0fU) + kShortestMatch, (in_[0] & 0xf0U) << 4 | in_[1]};
    in_ += 2;
    return match;
  }

  bool is_behind(size_t offset) const { return offset - 1 < static_cast<size_t>(out_ - begin_); }

  void repeat_bytes(const Repeat& match) {
    for (const char* end = out_ + match.length; out_ < end; ++out_) *out_ = *(out_ - match.offset);
  }

  bool repeat_if_sound(const Repeat& match) {
    if (!is_behind(match.offset) || match.length > output_left()) return false;
    repeat_bytes(match);
    return true;
  }

  // Writes past each item; the next one overwrites the excess.
  bool group_by_blocks() {
    for (unsigned control = read_control();; control >>= 1) {
      const int literals = __builtin_ctz(control);
      std::memcpy(out_, in_, kGroupItems);
      in_ += literals;
      out_ += literals;
      control >>= literals;
      if (control == 1) return true;
      Repeat match = read_match();
      if (!is_behind(match.offset)) return false;
      if (match.length == kLongMatch) {
        match.length += *in_++;
        if (match.length + kGroupOutput > output_left()) {
          return repeat_if_sound(match) && items_by_bytes(control >> 1);
        }
      }
      if (match.length <= kBlock && match.length <= match.offset) {
        std::memmove(out_, out_ - match.offset, kBlock);
        out_ += match.length;
      } else if (match.offset >= kBlock) {
        for (size_t done = 0; done < match.length; done += kBlock) {
          std::memcpy(out_ + done, out_ + done - match.offset, kBlock);
        }
        out_ += match.length;
      } else {
        repeat_bytes(match);
      }
    }
  }

  bool items_by_bytes(unsigned control) {
    for (; control > 1 && input_left() > 0; control >>= 1) {
      if ((control & 1) == 0) {
        if (output_left() == 0) return false;
        *out_++ = static_cast<char>(*in_++);
        continue;
      }
      if (input_left() < 2) return false;
      Repeat match = read_match();
      if (match.length == kLongMatch) {
        if (input_left() == 0) return false;
        match.length += *in_++;
      }
      if (!repeat_if_sound(match)) return false;
    }
    return true;
  }

  const uint8_t* in_;
  const uint8_t* in_end_;
  char* begin_;
  char* out_;
  char* out_end_;
};

}  // namespace

// Flattened, so that the pointers stay in registers although a char may alias them.
[[gnu::flatten]] bool unpack_pglz(std::string_view packed, char* out, size_t size) {
  return Unpacker(packed, out, size).run();
}

}  // namespace frechet::pg
