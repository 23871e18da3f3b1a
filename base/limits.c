#include "base/limits.h"

#include <math.h>
#include <time.h>

double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Limits limits_start(const Options *options) {
    const double now = clock_now();
    return (Limits){.started = now,
                    .deadline = now + options->time_limit,
                    .interrupt = options->interrupt,
                    .interrupt_data = options->interrupt_data};
}

bool limits_reached(Limits *limits) {
    if (limits->reached != POLLARD_LIMIT_NONE) return true;
    if (limits->interrupt && limits->interrupt(limits->interrupt_data)) {
        limits->reached = POLLARD_LIMIT_INTERRUPT;
    } else if (isfinite(limits->deadline) && clock_now() >= limits->deadline) {
        limits->reached = POLLARD_LIMIT_TIME;
    }
    return limits->reached != POLLARD_LIMIT_NONE;
}
