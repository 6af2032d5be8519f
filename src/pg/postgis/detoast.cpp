#include "pg/postgis/detoast.h"

#include "pg/postgis/pglz.h"

extern "C" {
#include "access/detoast.h"
#include "access/toast_compression.h"
}

namespace frechet::pg {
namespace {

// Server code. Other methods, and the errors for damaged data, are left to the server.
varlena* decompress(varlena* value) {
  if (VARDATA_COMPRESSED_GET_COMPRESS_METHOD(value) == TOAST_PGLZ_COMPRESSION_ID &&
      VARSIZE(value) >= VARHDRSZ_COMPRESSED) {
    const size_t size = VARDATA_COMPRESSED_GET_EXTSIZE(value);
    auto* plain = static_cast<varlena*>(palloc(VARHDRSZ + size));
    SET_VARSIZE(plain, VARHDRSZ + size);
    const std::string_view packed = stored_bytes(PointerGetDatum(value));
    if (unpack_pglz(packed.substr(VARHDRSZ_COMPRESSED), VARDATA(plain), size)) return plain;
    pfree(plain);
  }
  return detoast_attr(value);
}

}  // namespace

varlena* detoast(varlena* value) {
  return call_server([&] {
    varlena* fetched = VARATT_IS_EXTERNAL(value) ? detoast_external_attr(value) : value;
    if (!VARATT_IS_COMPRESSED(fetched)) return fetched;
    varlena* plain = decompress(fetched);
    if (fetched != value) pfree(fetched);
    return plain;
  });
}

}  // namespace frechet::pg
