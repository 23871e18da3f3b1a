/* The l1 QP, solved by an active-set method that is made for hot starts:
 *
 *     minimise   g'(x - c) + (x - c)'W(x - c) / 2 + sum of weight[i] * (distance of a_i'x from row i's bounds)
 *     subject to lower <= x <= upper
 *
 * A row of infinite weight is hard. W may be singular or zero. Data can change freely between solves, and the next
 * solve starts from the last working set with whatever factors are still good. Multipliers have the signs of
 * nlp/problem.h. docs/methods/qp.md describes the method. */
#ifndef NLP_QP_QP_H
#define NLP_QP_QP_H

#include "base/limits.h"
#include "nlp/hessian.h"

typedef struct Qp Qp;

typedef enum {
    QP_OPTIMAL,
    /* The hard rows cannot hold, or with stop_at_ray the rows cannot all hold. qp_ray shows why. */
    QP_INCONSISTENT,
    QP_UNBOUNDED,
    QP_NONCONVEX, /* it met negative curvature on a subspace that it had to search */
    QP_STOPPED,   /* by the limits or the pivot limit */
    QP_TOO_WIDE,  /* it needs more degrees of freedom than it was allowed */
    QP_FAILED,
    QP_OUT_OF_MEMORY
} QpStatus;

typedef struct {
    Limits *limits;
    bool stop_at_ray;
    int most_freedom; /* the largest reduced Hessian */
} QpControl;

/* Takes the patterns of the rows and of the Hessian's lower triangle. Then set all data, and call qp_start_cold. */
pollard_code qp_create(const Sparse *rows, const Sparse *hessian, Qp **qp);
void qp_free(Qp *qp);

void qp_set_bounds(Qp *qp, const double *lower, const double *upper);
/* `values` follows the row's pattern; NULL keeps the coefficients. */
void qp_set_row(Qp *qp, int row, const double *values, double lower, double upper, double weight);
/* g = factor * gradient. Multipliers of about `unit` count as ordinary, which sets the tolerance on them. */
void qp_set_gradient(Qp *qp, const double *center, double factor, const double *gradient, double unit);
/* W is the Hessian plus `convexity` times the diagonal that would make it diagonally dominant: from 1 on it is sure to
 * be convex. If the Hessian is known to be `convex`, negative curvature is taken for rounding error. The low-rank part
 * is not copied. */
void qp_set_hessian(Qp *qp, const Hessian *source, bool convex, double convexity);

/* Forgets the working set. Variables start at x, but those without curvature go to the bound that g favours. */
void qp_start_cold(Qp *qp, const double *x, const bool *has_curvature);
/* Takes the working set from an approximate solution and its row multipliers, as an interior method leaves them. */
void qp_start_near(Qp *qp, const double *x, const double *y, const double *z);

/* Lets go of the bounds that are not in this box: a variable that is at one stays where it is when the bound moves. */
void qp_leave_other_bounds(Qp *qp, const double *lower, const double *upper);

QpStatus qp_solve(Qp *qp, QpControl control);
/* Makes the next solve compute all factors and activities afresh. */
void qp_distrust(Qp *qp);

const double *qp_point(const Qp *qp);
/* Writes the activities of the hard rows. */
void qp_read_hard_activities(const Qp *qp, double *activity);
void qp_multipliers(const Qp *qp, double *y);
/* The multipliers y of a combination of rows that no point within the bounds satisfies. */
void qp_ray(const Qp *qp, double *y);
/* The objective's l1 term, and (x - c)'W(x - c). */
double qp_violation(const Qp *qp);
double qp_curvature(Qp *qp);
long qp_pivots(const Qp *qp);
/* Marks the members of the working set: one flag for each variable, then one for each row. */
void qp_mark_members(const Qp *qp, bool *is_member);

/* At a solution: looks for negative curvature of W among the moves that no multiplier resists, and writes such a move
 * to `direction`. */
bool qp_find_negative_curvature(Qp *qp, QpControl control, double *direction);

/* A working set in compact form. Rows are named by ids, so it outlives added and removed rows. */
typedef struct {
    int rows, values;
} QpPackedSize;

typedef struct QpPacked {
    QpPackedSize size;
    double *values;     /* of the members that are between their bounds */
    uint32_t *rows;     /* id and state of each row that is in the working set or violated */
    uint8_t *variables; /* two bits each */
} QpPacked;

static inline size_t qp_packed_variable_bytes(int variables) {
    return ((size_t)variables + 3) / 4;
}

QpPackedSize qp_packed_size(const Qp *qp);
void qp_pack(const Qp *qp, const int *row_id, QpPacked *packed);
/* `row_id` ascends. Call it after setting the rows. */
void qp_unpack(Qp *qp, const int *row_id, const QpPacked *packed);

typedef struct {
    int variable;
    double lower, upper;
    int pivot_limit;
    double enough; /* stop once the objective has risen this much */
} QpTrial;

/* From a solution, takes dual steps under other bounds on one variable. Gives QP_OPTIMAL, QP_INCONSISTENT or
 * QP_STOPPED, and a lower estimate of the objective's rise. Read the multipliers or the ray, then call qp_end_trial,
 * which puts the solution back. */
QpStatus qp_begin_trial(Qp *qp, QpTrial trial, Limits *limits, double *rise);
void qp_end_trial(Qp *qp);

#endif
