/* Binary .nl files, with long or with short operator numbers. */
#include "tests/fuzz/model_harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_and_use(size > 0 && data[0] == 'z' ? 'z' : 'b', data, size);
    return 0;
}
