#include "nlp/engines/barrier.h"

#include "base/numeric.h"

#include <float.h>

/* A logarithm alone would push a variable with one bound to infinity; this slope holds it within 1 / DAMPING. */
static const double DAMPING = 1e-5;
static const double LEAST_DISTANCE = 1e-100;
static const double FAR_GROWTH = 10; /* of a distance */

void barrier_collect(Barrier *barrier, int variables, const bool *live, const double *lower, const double *upper) {
    barrier->count = 0;
    for (int j = 0; j < variables; j++) {
        if (!live[j]) continue;
        if (isfinite(lower[j])) barrier->bounds[barrier->count++] = (Bound){j, isinf(upper[j]), 1, lower[j], 1};
        if (isfinite(upper[j])) barrier->bounds[barrier->count++] = (Bound){j, isinf(lower[j]), -1, upper[j], 1};
    }
}

double barrier_value(const Barrier *barrier, const double *x) {
    double damped = 0;
    LogSum logs = log_sum_start();
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double distance = bound_distance(bound, x);
        damped += bound->alone ? distance : 0;
        log_sum_add(&logs, distance);
    }
    return barrier->mu * (DAMPING * damped - log_sum_value(logs));
}

double barrier_shortfall(const Barrier *barrier, const double *x, const double *step, double length) {
    double shortfall = 0;
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double growth = length * bound->sign * step[bound->variable] / bound_distance(bound, x);
        if (growth > FAR_GROWTH) shortfall += growth - FAR_GROWTH;
    }
    return barrier->mu * shortfall;
}

void barrier_add_gradient(const Barrier *barrier, const double *x, double *gradient) {
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double slope = (bound->alone ? DAMPING : 0) - 1 / bound_distance(bound, x);
        gradient[bound->variable] += barrier->mu * bound->sign * slope;
    }
}

void barrier_add_curvature(const Barrier *barrier, const double *x, double *diagonal) {
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        diagonal[bound->variable] += bound->z / bound_distance(bound, x);
    }
}

void barrier_subtract_multipliers(const Barrier *barrier, double *residual) {
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        residual[bound->variable] -= bound->sign * bound->z;
    }
}

double barrier_complementarity_error(const Barrier *barrier, const double *x, double target) {
    double error = 0;
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        error = larger(error, fabs(bound_distance(bound, x) * bound->z - target));
    }
    return error;
}

/* No number lies nearer to the bound than about this. */
static double resolution(const Bound *bound) {
    return larger(LEAST_DISTANCE, 2 * DBL_EPSILON * fabs(bound->value));
}

double barrier_primal_length(const Barrier *barrier, const double *x, const double *step, double fraction) {
    double length = 1;
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double room = fraction * bound_distance(bound, x) + resolution(bound);
        const double approach = -bound->sign * step[bound->variable];
        if (length * approach > room) length = room / approach;
    }
    return length;
}

double barrier_dual_length(const Barrier *barrier, const double *x, const double *step, double fraction) {
    double length = 1;
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double fall = -bound_dual_step(bound, barrier->mu, x, step);
        if (length * fall > fraction * bound->z) length = fraction * bound->z / fall;
    }
    return length;
}

void barrier_project(const Barrier *barrier, const double *x, double fraction, double *trial) {
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double least = larger((1 - fraction) * bound_distance(bound, x), resolution(bound));
        if (!(bound_distance(bound, trial) >= least)) trial[bound->variable] = bound->value + bound->sign * least;
    }
}

void barrier_move_multipliers(Barrier *barrier, const double *x, const double *step, double length, double fraction) {
    for (int k = 0; k < barrier->count; k++) {
        Bound *bound = &barrier->bounds[k];
        bound->z += larger(length * bound_dual_step(bound, barrier->mu, x, step), -fraction * bound->z);
    }
}

void barrier_safeguard_multipliers(Barrier *barrier, const double *x) {
    for (int k = 0; k < barrier->count; k++) {
        Bound *bound = &barrier->bounds[k];
        const double central = barrier->mu / bound_distance(bound, x);
        bound->z = clamp(bound->z, central / MULTIPLIER_SPREAD, central * MULTIPLIER_SPREAD);
    }
}
