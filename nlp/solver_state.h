/* The node solver's state, shared by its files. */
#ifndef NLP_SOLVER_STATE_H
#define NLP_SOLVER_STATE_H

#include "nlp/implied_box.h"
#include "nlp/ladder.h"
#include "nlp/solver.h"

/* The address alone will not do: a later solver may get that of a freed one. */
typedef struct {
    uintptr_t address;
    double created;
} SolverIdentity;

struct pollard_solver {
    Arena arena;
    const Model *model;
    Options options;
    Problem problem;
    Hessian hessian;
    Prover prover;
    ImpliedBox implied;
    Ladder ladder;
    bool is_scaled;
    double *start;

    Limits limits; /* of a public call */
    Job job;       /* the last one; its point and multipliers are where the solver stands */
    bool job_is_running;
    int row_capacity;
    SolverIdentity identity;
    /* Counts the runs of engines. A warm start with this solver's identity and stamp is where the solver stands. */
    long stamp;
    WarmStart *carried; /* where the solver stood before its rows changed */
    long carried_stamp;

    NodeResult result;
    double *user_y, *user_z; /* the multipliers of a maximisation */
    Statistics statistics;

    /* For look-aheads from the last result. */
    bool can_look_ahead;
    Qp *settled_qp;
    double settled_weight, settled_objective;
    double *trial_lower, *trial_upper, *trial_y;

    bool *row_marks;
    double *row_values;
    int *row_variables, *place_in_row;
};

static inline bool solver_carries_state(const Solver *solver) {
    return solver->carried && solver->carried_stamp == solver->stamp;
}

/* solver.c */
void solver_choose_default_start(Solver *solver);

/* solver_rows.c */
pollard_code solver_reserve_rows(Solver *solver, int rows);

/* warm_start.c */
bool warm_start_fits(const WarmStart *warm_start, const Model *model);
bool warm_start_is_current(const WarmStart *warm_start, const Solver *solver);
/* Gives the job the warm start's point, multipliers and working set. */
void warm_start_restore(Solver *solver, const WarmStart *warm_start);

#endif
