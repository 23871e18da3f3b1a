/* What the interior engines share: the node as they see it, the iterate, and the tests that end a run.
 *
 * Functions are scaled. A fixed variable, and a row that is free or has only fixed variables, keeps its number but is
 * not live: its derivatives and steps are 0. With slacks, variable n + i carries the bounds of row i (it is fixed for
 * an equation), and every row reads  c(x) - slack = 0.  Live variables stay strictly inside their bounds. */
#ifndef NLP_ENGINES_INTERIOR_H
#define NLP_ENGINES_INTERIOR_H

#include "base/log.h"
#include "nlp/engines/barrier.h"
#include "nlp/engines/engine.h"
#include "nlp/linalg/kkt.h"

/* A barrier problem is solved when its error is below this times mu. */
#define BARRIER_TOLERANCE 10.0
/* A run fails after this many iterations that could not move. */
enum { STALL_LIMIT = 8 };

typedef struct {
    double *x;
    double objective;
    double *activity;
} Point;

typedef struct {
    Arena arena;
    Job *job;
    long row_version;
    int variables, rows; /* slacks count as variables */
    bool *live;          /* the variables, then the rows */
    double *lower, *upper;
    double *row_scale; /* 0 for a row that is not live */

    Point point, trial;
    double *gradient; /* at `point`, like the Jacobian */
    Sparse jacobian;
    double *y;
    Barrier barrier;

    Kkt *kkt;
    double *diagonal;
    double *step;       /* of the variables, then minus the step of y */
    double damping;     /* curvature added to keep steps short, after searches that had to backtrack far */
    bool centred;       /* the last search gained too little to go on with this mu */
    double step_length; /* the last one taken */
    int crawling_steps;
    double *work; /* one number per variable and row; any function below may overwrite it */
} Interior;

typedef struct {
    size_t state_size; /* of the engine's own state, whose first member is an Interior */
    bool slacks;
    void (*allocate)(Interior *interior); /* from its arena; may be NULL */
    /* Called at the differentiated start. The status is POLLARD_FAILED unless it is set. */
    void (*run)(Interior *interior);
} InteriorMethod;

/* An Engine's two functions. */
pollard_code interior_solve(const InteriorMethod *method, void **state, Job *job);
void interior_free(void *state);
/* The multiplications in one factorisation of the last run. */
double interior_operations(const void *state);

/* Evaluates the functions at trial.x. */
bool interior_evaluate_trial(Interior *interior);
/* Exchanges the point and the trial point just evaluated, if the derivatives exist there. */
bool interior_accept_trial(Interior *interior);
/* Undoes interior_accept_trial. */
void interior_step_back(Interior *interior);
/* Brings the problem back to the point, after a rejected trial. */
void interior_synchronise(Interior *interior);

/* Brings the job's Hessian up to date for objective_weight * f - y'c, both scaled. */
bool interior_update_hessian(Interior *interior, double objective_weight, const double *y);
/* residual = gradient - J'y */
void interior_lagrangian_gradient(const Interior *interior, double *residual);
/* The mean size of the multipliers beyond the ordinary, at least 1. */
double interior_multiplier_scale(const Interior *interior);
/* The largest error of  gradient = J'y + z  and of  distance * z = target. */
double interior_dual_error(Interior *interior, double target);

/* Factorises Newton's system for the job's Hessian. The caller has written the rows' part of the diagonal. */
bool interior_factor(Interior *interior);

/* The share of the way to a bound that one step may go. */
double interior_fraction(const Interior *interior);
/* The least barrier parameter that is of any use. */
double interior_least_mu(const Interior *interior);
bool interior_mu_is_least(const Interior *interior);
/* Lowers mu, superlinearly once it is small. Returns false if it is at its least. */
bool interior_lower_mu(Interior *interior);

/* interior_ending.c */
LogLevel interior_log_level(const Interior *interior);
bool interior_is_feasible(Interior *interior);

/* Opens an iteration: logs it, and tries y as a proof and as the multipliers of an optimum. True, with the status set,
 * if the run is over. */
bool interior_is_finished(Interior *interior);
/* The same for an iteration that only seeks feasibility, with multipliers of the violation. */
bool interior_restoration_is_finished(Interior *interior, const double *y);
/* True, with the status set, if the point is infeasible and y shows that no step from it reduces the violation. */
bool interior_claim_infeasible(Interior *interior, const double *y);
/* Hands the point and its multipliers to the job. */
void interior_report(Interior *interior);

#endif
