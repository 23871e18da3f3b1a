/* The logarithmic barrier on the variables' bounds, with its primal-dual multipliers. */
#ifndef NLP_ENGINES_BARRIER_H
#define NLP_ENGINES_BARRIER_H

#include <math.h>
#include <stdbool.h>

/* A multiplier is kept within this factor of mu / distance, as the convergence proofs ask. */
#define MULTIPLIER_SPREAD 1e10

typedef struct {
    int variable;
    bool alone;  /* the variable has no other bound */
    double sign; /* 1 for a lower bound, -1 for an upper one */
    double value;
    double z; /* positive */
} Bound;

typedef struct {
    int count;
    Bound *bounds;
    double mu;
} Barrier;

/* A sum of logarithms that takes few of them: it multiplies the arguments for as long as the product stays in range. */
typedef struct {
    double sum, product;
} LogSum;

static inline LogSum log_sum_start(void) {
    return (LogSum){.product = 1};
}

static inline double log_sum_value(LogSum logs) {
    return logs.sum + log(logs.product);
}

static inline void log_sum_add(LogSum *logs, double argument) {
    logs->product *= argument;
    if (logs->product < 1e-100 || logs->product > 1e100) *logs = (LogSum){log_sum_value(*logs), 1};
}

static inline double bound_distance(const Bound *bound, const double *x) {
    return bound->sign * (x[bound->variable] - bound->value);
}

/* The Newton step of z towards  distance * z = mu,  when x moves by `step`. */
static inline double bound_dual_step(const Bound *bound, double mu, const double *x, const double *step) {
    return (mu - bound->z * bound->sign * step[bound->variable]) / bound_distance(bound, x) - bound->z;
}

/* Lists the finite bounds of the live variables. `bounds` must have room for two per variable. */
void barrier_collect(Barrier *barrier, int variables, const bool *live, const double *lower, const double *upper);

double barrier_value(const Barrier *barrier, const double *x);
/* How much less the logarithms gain over `length` times the step than their slope promises, from the bounds that the
 * step leaves far behind. */
double barrier_shortfall(const Barrier *barrier, const double *x, const double *step, double length);
/* gradient += the barrier's gradient */
void barrier_add_gradient(const Barrier *barrier, const double *x, double *gradient);
/* diagonal += z / distance */
void barrier_add_curvature(const Barrier *barrier, const double *x, double *diagonal);
/* residual -= z, with each bound's sign. */
void barrier_subtract_multipliers(const Barrier *barrier, double *residual);
/* The largest |distance * z - target|. */
double barrier_complementarity_error(const Barrier *barrier, const double *x, double target);

/* The longest step lengths, at most 1, that use up no more than `fraction` of any distance, or of any z. */
double barrier_primal_length(const Barrier *barrier, const double *x, const double *step, double fraction);
double barrier_dual_length(const Barrier *barrier, const double *x, const double *step, double fraction);

/* Moves `trial` back where it has used up more than `fraction` of a distance of x, or is within rounding of a bound. */
void barrier_project(const Barrier *barrier, const double *x, double fraction, double *trial);

/* Takes the dual step that belongs to `step` from x. No z loses more than `fraction` of its value. */
void barrier_move_multipliers(Barrier *barrier, const double *x, const double *step, double length, double fraction);
/* Enforces MULTIPLIER_SPREAD. */
void barrier_safeguard_multipliers(Barrier *barrier, const double *x);

#endif
