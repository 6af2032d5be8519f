#include "pg/functions/certificate_json.h"

#include "kernel/base/interrupt.h"
#include "pg/border/border.h"

extern "C" {
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/numeric.h"
}

namespace frechet::pg {
namespace {

constexpr int kFormatVersion = 1;
// In the order of CertifiedLocation::Kind.
constexpr std::array<const char*, 5> kRootNames = {"", "entry", "exit", "before_entry",
                                                   "after_exit"};

// Server code throughout: it owns nothing and may raise.
class Writer {
 public:
  JsonbValue* mark(JsonbIteratorToken token) { return pushJsonbValue(&state_, token, nullptr); }

  void key(const char* name) { string(WJB_KEY, name); }

  void boolean(bool flag) {
    JsonbValue value;
    value.type = jbvBool;
    value.val.boolean = flag;
    pushJsonbValue(&state_, WJB_VALUE, &value);
  }

  void number(JsonbIteratorToken token, Numeric number) {
    JsonbValue value;
    value.type = jbvNumeric;
    value.val.numeric = number;
    pushJsonbValue(&state_, token, &value);
  }

  void location(const CertifiedLocation& at, double position) {
    if (at.kind == CertifiedLocation::kVertex)
      return number(WJB_ELEM, int64_to_numeric(at.index + 1));
    mark(WJB_BEGIN_OBJECT);
    key("segment");
    number(WJB_VALUE, int64_to_numeric(at.index + 1));
    key("vertex");
    number(WJB_VALUE, int64_to_numeric(at.center + 1));
    key("root");
    string(WJB_VALUE, kRootNames[at.kind]);
    key("position");
    number(WJB_VALUE,
           DatumGetNumeric(DirectFunctionCall1(float8_numeric, Float8GetDatum(position))));
    mark(WJB_END_OBJECT);
  }

 private:
  void string(JsonbIteratorToken token, const char* text) {
    JsonbValue value;
    value.type = jbvString;
    value.val.string.val = const_cast<char*>(text);
    value.val.string.len = static_cast<int>(strlen(text));
    pushJsonbValue(&state_, token, &value);
  }

  JsonbParseState* state_ = nullptr;
};

// A JSON value, and where it stands for error messages.
class Field {
 public:
  explicit Field(JsonbContainer* root) {
    value_.type = jbvBinary;
    value_.val.binary.data = root;
  }

  bool is_number() const { return value_.type == jbvNumeric; }
  bool is_object() const { return value_.type == jbvBinary && JsonContainerIsObject(container()); }

  Field member(const char* key) const {
    if (!is_object()) fail("must be an object");
    Field field(this, key, 0);
    if (call_server([&] {
          return getKeyJsonValueFromContainer(container(), key, static_cast<int>(strlen(key)),
                                              &field.value_);
        }) == nullptr) {
      field.fail("is missing");
    }
    return field;
  }

  size_t size() const {
    if (value_.type != jbvBinary || !JsonContainerIsArray(container())) fail("must be an array");
    return JsonContainerSize(container());
  }

  // Requires index < size().
  Field element(size_t index) const {
    Field field(this, nullptr, index);
    call_server([&] {
      JsonbValue* value = getIthJsonbValueFromContainer(container(), static_cast<uint32>(index));
      field.value_ = *value;
      pfree(value);
    });
    return field;
  }

  bool boolean() const {
    if (value_.type != jbvBool) fail("must be true or false");
    return value_.val.boolean;
  }

  // Clamped to a range that still lies beyond every curve.
  int integer() const {
    if (!is_number() || !is_whole()) fail("must be a whole number");
    const double number = call_server([&] {
      return DatumGetFloat8(
          DirectFunctionCall1(numeric_float8_no_overflow, NumericGetDatum(value_.val.numeric)));
    });
    return static_cast<int>(std::clamp<double>(number, -1, 2 * kMaxVertices));
  }

  CertifiedLocation::Kind root() const {
    for (size_t kind = CertifiedLocation::kEntry;
         value_.type == jbvString && kind < kRootNames.size(); ++kind) {
      if (std::string_view(value_.val.string.val, value_.val.string.len) == kRootNames[kind]) {
        return static_cast<CertifiedLocation::Kind>(kind);
      }
    }
    fail(R"(must be "entry", "exit", "before_entry" or "after_exit")");
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw SqlError{sqlstate::kInvalidParameter, "malformed certificate: " + path() + " " + fault,
                   "Pass a result of frechet_certificate."};
  }

 private:
  Field(const Field* parent, const char* key, size_t index)
      : parent_(parent), key_(key), index_(index) {}

  JsonbContainer* container() const { return value_.val.binary.data; }

  // Decided on the decimal digits, since a double would round a small fraction away.
  bool is_whole() const {
    return call_server([&] {
      const Datum number = NumericGetDatum(value_.val.numeric);
      const Datum whole = DirectFunctionCall2(numeric_trunc, number, Int32GetDatum(0));
      const bool equal = DatumGetBool(DirectFunctionCall2(numeric_eq, number, whole));
      pfree(DatumGetPointer(whole));
      return equal;
    });
  }

  std::string path() const {
    if (parent_ == nullptr) return "$";
    return parent_->path() +
           (key_ != nullptr ? std::string(".") + key_ : "[" + std::to_string(index_) + "]");
  }

  JsonbValue value_{};
  const Field* parent_ = nullptr;
  const char* key_ = nullptr;
  size_t index_ = 0;
};

CertifiedLocation read_location(const Field& field) {
  if (field.is_number()) return CertifiedLocation::at_vertex(field.integer() - 1);
  if (!field.is_object()) field.fail("must be a vertex number or an object");
  return {field.member("root").root(), field.member("segment").integer() - 1,
          field.member("vertex").integer() - 1};
}

}  // namespace

Datum write_certificate(const Certificate& certificate,
                        const std::function<double(int axis, const CertifiedLocation&)>& position) {
  Writer writer;
  call_server([&] {
    writer.mark(WJB_BEGIN_OBJECT);
    writer.key("version");
    writer.number(WJB_VALUE, int64_to_numeric(kFormatVersion));
    writer.key("within");
    writer.boolean(certificate.within);
    writer.key("steps");
    writer.mark(WJB_BEGIN_ARRAY);
  });
  for (const Step& step : certificate.steps) {
    const std::array<double, 2> positions = {position(0, step[0]), position(1, step[1])};
    call_server([&] {
      writer.mark(WJB_BEGIN_ARRAY);
      writer.location(step[0], positions[0]);
      writer.location(step[1], positions[1]);
      writer.mark(WJB_END_ARRAY);
    });
    poll_interrupt(64);
  }
  return call_server([&] {
    writer.mark(WJB_END_ARRAY);
    return JsonbPGetDatum(JsonbValueToJsonb(writer.mark(WJB_END_OBJECT)));
  });
}

Certificate read_certificate(Datum jsonb) {
  const Field root(&call_server([&] { return DatumGetJsonbP(jsonb); })->root);
  const Field version = root.member("version");
  if (version.integer() != kFormatVersion) {
    version.fail("must be " + std::to_string(kFormatVersion));
  }
  Certificate certificate = {root.member("within").boolean(), {}};
  const Field steps = root.member("steps");
  if (steps.size() > kMaxCertificateSteps) refuse_large_certificate();
  for (size_t index = 0; index < steps.size(); ++index) {
    const Field step = steps.element(index);
    if (step.size() != 2) step.fail("must have two positions");
    certificate.steps.push_back({read_location(step.element(0)), read_location(step.element(1))});
    poll_interrupt(64);
  }
  return certificate;
}

void refuse_large_certificate() {
  throw SqlError{
      sqlstate::kLimitExceeded,
      "certificate exceeds the limit of " + std::to_string(kMaxCertificateSteps) +
          " steps, or of " + std::to_string(kMaxCertificateRecords) + " intervals searched",
      "Use a distance farther from the curves' own, or thin them with frechet_simplify."};
}

}  // namespace frechet::pg
