/* Text .nl files. */
#include "tests/fuzz/model_harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_and_use('g', data, size);
    return 0;
}
