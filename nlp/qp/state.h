/* The QP solver's state, shared by its files.
 *
 * Bounds and rows are alike here: constraint k < n is variable k, and constraint n + i is row i, scaled. The working
 * set always has n members, whose normals are the columns of the basis B. Rows outside it never touch the factors.
 * The multipliers are inverse(B) times the gradient, and column p of inverse(B') is the move that changes the member
 * at position p alone. Those moves of the MOVING members form Z, and Z'WZ is kept positive definite. */
#ifndef NLP_QP_STATE_H
#define NLP_QP_STATE_H

#include "base/numeric.h"
#include "base/random.h"
#include "nlp/linalg/basis.h"
#include "nlp/linalg/triangle.h"
#include "nlp/qp/qp.h"

typedef enum {
    ROLE_OUT,
    ROLE_AT_LOWER,
    ROLE_AT_UPPER,
    ROLE_MOVING, /* superbasic */
    ROLE_HELD    /* between its bounds, and kept there because moving it would make Z'WZ singular */
} Role;

/* What pivots change; a trial saves and restores it. */
typedef struct {
    double *value;
    double *dual;            /* of members; a violated row's +-weight is not included */
    double *floor, *ceiling; /* of the piece of the objective that the constraint is on, widened by its tolerance */
    double *edge_weight;     /* Devex reference weights */
    uint8_t *role;
    int8_t *side; /* -1 below the lower bound, +1 above the upper one */
    int *position, *member;
    int *moving; /* in the order of R's columns */
    Triangle reduced;
    int off_side; /* how many rows have a side */
    double drift; /* an estimate of the error that updates have left in the values */
} QpIterate;

typedef struct {
    Sparse matrix;             /* both triangles */
    int *place, *mirror;       /* where each entry of the lower triangle goes */
    int *diagonal_place;       /* per variable, or -1 */
    int *curved, curved_count; /* the variables in the pattern */
    double *diagonal, *next_values;
    double largest;
    bool convex;
    int rank;
    const double *vectors, *signs;
} QpHessian;

typedef struct {
    bool allocated, saved, running;
    QpIterate iterate;
    int batch_count;
    int variable;
    double lower, upper, enough;
} QpTrialState;

typedef struct {
    int k;
    double value;
} Wanted;

struct Qp {
    Arena arena;
    int n, m, total;

    Sparse rows, columns;
    int *column_place;
    double *row_scale, *row_unscale;
    double *lower, *upper, *weight, *tolerance, *variable_tolerance;
    double *center, *cost, unit;
    QpHessian hessian;

    QpIterate at;
    Basis basis;
    bool basis_stale, reduced_stale;
    double dual_tolerance;
    /* Where unpacked rows that are between their bounds have to go, once there are factors to move them. */
    Wanted *wanted;
    int wanted_count;

    /* Constraints that may be outside their piece. */
    int *suspects, suspect_count;
    bool *is_suspect;

    Indexed normal;    /* inverse(B) times the entering normal */
    Indexed direction; /* the rate of every constraint: variables first, then rows */
    Indexed product;   /* its list is good only after qp_solve_product */
    double *reduced_rates, *reduced_step, *reduced_column;
    int *candidates, *row_at;
    double *ratios;

    int ray_constraint, ray_sign;
    double rise; /* of the objective, over the dual steps */

    QpControl control;
    long pivots, pivot_limit;
    int stalled, forced_exchanges;
    uint8_t *visits; /* how often this run of steps has pushed or released each constraint */
    Random random;
    QpTrialState trial;
};

/* Internal outcomes, beside those of QpStatus. */
#define QP_CONTINUE QP_OPTIMAL
#define QP_RESTART                                                                                                     \
    ((QpStatus)(QP_OUT_OF_MEMORY + 1)) /* the working set was repaired, so values and duals are stale                  \
                                        */

typedef struct {
    double low, high;
} Range;

/* The multipliers with which a member is optimal. */
static inline Range dual_range(const Qp *qp, int k) {
    const double weight = qp->weight[k];
    const double across = qp->lower[k] == qp->upper[k] ? weight : 0;
    switch (qp->at.role[k]) {
    case ROLE_AT_LOWER: return (Range){-across, weight};
    case ROLE_AT_UPPER: return (Range){-weight, across};
    default: return (Range){0, 0};
    }
}

/* The bound at which constraint k leaves its piece when it moves up (sign > 0) or down. */
static inline Role bound_ahead(const Qp *qp, int k, int sign) {
    const int side = qp->at.side[k];
    return (side == 0 ? sign : side) > 0 ? ROLE_AT_UPPER : ROLE_AT_LOWER;
}

static inline double bound_value(const Qp *qp, int k, Role bound) {
    return bound == ROLE_AT_UPPER ? qp->upper[k] : qp->lower[k];
}

static inline void set_side(Qp *qp, int k, int side) {
    QpIterate *at = &qp->at;
    at->off_side += (side != 0) - (at->side[k] != 0);
    at->side[k] = (int8_t)side;
    const double floor = side > 0 ? qp->upper[k] : qp->lower[k];
    const double ceiling = side < 0 ? qp->lower[k] : qp->upper[k];
    at->floor[k] = side < 0 ? -INFINITY : floor - qp->tolerance[k];
    at->ceiling[k] = side > 0 ? INFINITY : ceiling + qp->tolerance[k];
}

static inline bool is_outside(const QpIterate *at, int k) {
    return (at->value[k] < at->floor[k]) | (at->value[k] > at->ceiling[k]);
}

/* The side that a member goes to when its multiplier passes the top (sign > 0) or the bottom of its range. */
static inline int side_after_release(const Qp *qp, int k, int sign) {
    const Range range = dual_range(qp, k);
    return (sign > 0 ? range.high : range.low) != 0 ? -sign : qp->at.side[k];
}

/* qp.c */
bool qp_allocate_iterate(Qp *qp, QpIterate *iterate);
void qp_set_variable_bounds(Qp *qp, int variable, double lower, double upper);

/* hessian_product.c */
bool qp_create_hessian(Qp *qp, const Sparse *lower);
/* product = W * direction. Returns false, and leaves the product alone, if that is plainly zero. */
bool qp_multiply_direction(Qp *qp);
/* product = W(x - c), with x - c left in the direction. */
void qp_multiply_step(Qp *qp);

/* working_set.c */
/* Computes anew whichever factors are stale or worn. */
QpStatus qp_renew_factors(Qp *qp);
/* For factors that have given wrong results: asks for new ones, and each time for a better conditioned working set. */
QpStatus qp_recover(Qp *qp);
/* Returns false at a limit. */
bool qp_count_pivot(Qp *qp);
void qp_compute_activities(Qp *qp);
/* Moves the members to their bounds, and lists what is then outside its piece. */
void qp_seat_members(Qp *qp);
/* product = inverse(B) * product. Returns the largest entry before the solve. */
double qp_solve_product(Qp *qp);
void qp_compute_duals(Qp *qp);
void qp_solve_normal(Qp *qp, int k);
/* Extends the direction from the variables to the rows. */
void qp_add_row_rates(Qp *qp);
void qp_move(Qp *qp, double step);
/* Constraint k, whose normal was just solved, takes the place of the member `leaving`, at a bound. */
QpStatus qp_exchange(Qp *qp, int leaving, int k, Role bound);

/* reduced_hessian.c */
typedef enum { CURVE_NEGATIVE, CURVE_FLAT, CURVE_POSITIVE } Curve;

typedef struct {
    Curve curve;
    double curvature; /* left along the new move, once the MOVING members have adapted */
    bool coupled;     /* reduced_column is not zero */
} Border;

/* What releasing member k would add to R. Leaves k's own move in the direction, and R's column in reduced_column. */
Border qp_border(Qp *qp, int k);
/* Makes k MOVING, with the column from qp_border. */
QpStatus qp_release(Qp *qp, int k, double curvature);
/* After qp_border: the direction that moves k at rate 1 with the MOVING members following at the least cost. */
void qp_follow_border(Qp *qp, int k, Border border);

typedef struct {
    double length; /* the Newton step is this multiple of the direction */
    double rate;   /* of force'(the MOVING members' values) along the direction */
} NewtonMove;

/* The direction of Z inverse(Z'WZ) force, for a force that is not zero. */
NewtonMove qp_newton_move(Qp *qp, const double *force);
/* Copies the solved normal's entries at the MOVING members to reduced_rates. Returns whether any is above `needed`. */
bool qp_gather_reduced_rates(Qp *qp, double needed);
/* Constraint k, whose normal was just solved, enters at a bound in place of the MOVING member that it depends on most.
 */
QpStatus qp_enter_for_moving(Qp *qp, int k, Role bound);
QpStatus qp_rebuild_reduced(Qp *qp);

/* dual.c and primal.c */
QpStatus qp_run_dual(Qp *qp);
QpStatus qp_run_primal(Qp *qp);

#endif
