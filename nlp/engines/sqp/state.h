/* The SQP's state, shared by its files. It minimises the penalty function
 *     phi(x) = rho * objective_scale * f(x) + v(x),   v(x) = sum of row_scale[i] * (violation of row i)
 * over the elastic rows. Bounds are hard, and so are linear rows unless `linear_is_elastic`. The multipliers lambda
 * belong to phi, so |lambda[i]| <= row_scale[i] and y = lambda / (rho * objective_scale). */
#ifndef NLP_ENGINES_SQP_STATE_H
#define NLP_ENGINES_SQP_STATE_H

#include "base/numeric.h"
#include "nlp/engines/sqp/sqp.h"
#include "nlp/lp/steering_lp.h"

/* A solution of the QP. */
typedef struct {
    double *target; /* x + d */
    double *lambda;
    double violation; /* m(d) */
    double slope;     /* objective_scale * gradient'd */
    double curvature; /* d'Wd */
    double length;    /* the largest move of a nonlinear variable, relative to its size */
    double reach;     /* the same over all variables, if the box is for all */
} Step;

/* What the line search and the log keep of an iterate. */
typedef struct {
    double objective; /* scaled */
    double violation; /* v */
    double hard_violation;
    double largest; /* of the elastic rows, unscaled */
    double noise;   /* rounding error in v */
} Measures;

struct Sqp {
    Arena arena;
    long row_version;
    Qp *qp;
    SteeringLp *lp;
    int *all_rows;
    const int *elastic_rows;
    int elastic_count;
    bool linear_is_elastic;
    long loaded_linearisation;

    Job *job;
    pollard_code code; /* an error that ends the run */
    double rho, *lambda;
    Measures at;
    bool outside; /* the point is the parent's, outside the node's box */

    double *box_lower, *box_upper, *weights, *trial;
    double radius;       /* of the trust box, relative to each variable's size */
    bool box_is_for_all; /* and not only for the nonlinear variables */
    bool box_is_loaded;
    double convexity, last_convexity;
    Step step, reference; /* for rho, and for rho = 0 */

    double lower_penalty; /* the flexible penalty function's pi^l, where pi^u = 1 / rho */
    double most_violation;
    int rho_rises, standstills, flat_steps, polishing_steps;
    double steered_violation; /* v when E(0) was last computed */
    bool is_near_stationary;  /* by that E(0), so the LP has nothing to add */
    double feasibility_error; /* E(0), or NAN if this iteration did not need it */
    double step_size;
};

static inline double objective_weight(const Sqp *sqp, double rho) {
    return rho * sqp->job->problem->objective_scale;
}

/* Functions that return bool here return false when the run is over, with the job's status or the code set. */
static inline bool end_run(Sqp *sqp, pollard_status status) {
    sqp->job->status = status;
    return false;
}

/* subproblem.c */
void sqp_load_linear_rows(Sqp *sqp, bool elastic);
void sqp_linearise(Sqp *sqp);
/* The node's box, cut down to the radius. */
void sqp_make_box(Sqp *sqp, double radius);
/* Gives the QP the box, the gradient and the Hessian for this rho. */
bool sqp_load_objective(Sqp *sqp, double rho);
bool sqp_solve_subproblem(Sqp *sqp, double rho, Step *step);
/* Solves the QP with no remedy but convexification. Returns whether that worked; the run goes on either way. */
bool sqp_solve_as_loaded(Sqp *sqp);
/* Solves the QP again with the rows shifted to match the values at the evaluated trial point. Returns its solution, or
 * NULL; the run goes on either way. */
const double *sqp_correct_step(Sqp *sqp);

/* steering.c */
/* The paper's E(rho), the first-order error of the iterate as a minimiser of phi. */
double sqp_penalty_error(Sqp *sqp, double rho, const double *lambda);
/* Chooses rho, and leaves the step for it. */
bool sqp_steer(Sqp *sqp);

/* line_search.c */
Measures sqp_measure(const Sqp *sqp);
double sqp_hard_violation(const Sqp *sqp);
/* Sets how far v may rise above its present value in exchange for a lower objective. */
void sqp_limit_violation(Sqp *sqp);
/* Moves along the step, and differentiates there. Returns false, with the point unchanged, if no move is acceptable. */
bool sqp_search_line(Sqp *sqp);

#endif
