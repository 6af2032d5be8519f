// Reads values that the server has compressed or stored out of line (TOAST).
#pragma once

#include <string_view>

#include "pg/border/border.h"

namespace frechet::pg {

// Whether the value is compressed or stored out of line. If so, its stored bytes identify it.
inline bool is_toasted(Datum datum) {
  return VARATT_IS_COMPRESSED(as_varlena(datum)) || VARATT_IS_EXTERNAL_ONDISK(as_varlena(datum));
}
inline std::string_view stored_bytes(Datum datum) {
  return {reinterpret_cast<const char*>(as_varlena(datum)), VARSIZE_ANY(as_varlena(datum))};
}

// A plain copy of a compressed or external value, in the current memory context.
varlena* detoast(varlena* value);

// The payload of any varlena, detoasted for as long as this object lives.
class Detoasted {
 public:
  explicit Detoasted(Datum datum) : original_(as_varlena(datum)), value_(original_) {
    if (VARATT_IS_COMPRESSED(value_) || VARATT_IS_EXTERNAL(value_)) value_ = detoast(original_);
  }
  // Only its first bytes.
  Detoasted(Datum datum, int size)
      : original_(as_varlena(datum)),
        value_(call_server([&] { return pg_detoast_datum_slice(original_, 0, size); })) {}
  Detoasted(const Detoasted&) = delete;
  Detoasted& operator=(const Detoasted&) = delete;
  ~Detoasted() {
    if (value_ != original_) pfree(value_);
  }

  std::string_view bytes() const { return payload(value_); }

 private:
  varlena* original_;
  varlena* value_;
};

}  // namespace frechet::pg
