/* A seeded generator (Steele, Lea and Flood's SplitMix64), so that runs repeat. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
}

static inline double random_between(Random *random, double lower, double upper) {
    return lower + (upper - lower) * ((double)(random_bits(random) >> 11U) * 0x1p-53);
}

/* One of 0, ..., count - 1. */
static inline int random_below(Random *random, int count) {
    return (int)(random_bits(random) % (uint64_t)count);
}

#endif
