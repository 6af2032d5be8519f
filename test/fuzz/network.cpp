// A network from wild tracks must be a proper graph, whatever their order.
#include "support/towns.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  frechet::test::ByteChoices choices(data, size);
  frechet::test::check_any_network(choices);
  return 0;
}
