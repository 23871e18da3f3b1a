/* The clock, and the reasons from outside to stop working. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include "base/options.h"

/* Monotonic seconds. */
double clock_now(void);

typedef struct {
    double started, deadline;
    pollard_interrupt_callback interrupt;
    void *interrupt_data;
    pollard_limit reached; /* stays set */
} Limits;

/* Starts the options' time limit now. */
Limits limits_start(const Options *options);
/* Reads the clock and polls the interrupt callback: about 30 ns. */
bool limits_reached(Limits *limits);

#endif
