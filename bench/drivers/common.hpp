// What every driver needs: a clock, JSON numbers and the allocator's settings.
#pragma once

#include <chrono>
#include <cmath>
#include <cstdio>
#include <malloc.h>
#include <string>

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// JSON has no infinity.
inline std::string json_number(double value) {
    char text[32];
    std::snprintf(text, sizeof text, "%.17g", value);
    return std::isfinite(value) ? text : "null";
}

// Ipopt, MUMPS and BQPD allocate and free large blocks in every solve. Keeping them spares the peer the page faults.
inline void keep_freed_memory() {
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TOP_PAD, 1 << 26);
}
