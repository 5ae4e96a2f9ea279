// The entry point of a target that is linked with libFuzzer.
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_guarded((Input){(const char *)data, size});
    return 0;
}
