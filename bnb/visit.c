#include "bnb/visit.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/branching.h"
#include "bnb/heuristic_calls.h"
#include "bnb/reduced_costs.h"

/* After this many failed solves in a row on one path, branching is given up: an integer may have no bounds. */
enum { MOST_FAILURES = 64 };
/* A point this close to integral is offered as it is, before the integers are fixed for another solve. */
static const double ROUNDING_NOISE = 1e-11;
/* A point this far outside the box is not the node's optimum any more. */
static const double BOX_TOLERANCE = 1e-6;

/* What comes next for the node in hand. */
typedef enum { NEXT_SOLVE, NEXT_CLOSE, NEXT_BRANCH, NEXT_REOPEN } Next;

typedef struct {
    TreeNode *node;
    Next next;
    Branching branching;
    int solves;
    bool solver_is_near; /* its last solve was of this node or of the parent */
    bool precise;        /* the next solve must converge */
} Visit;

/* Numbers the node and tells the host of it. Afterwards `parent_id` is the node's own number, for its children. */
static void announce(Worker *worker, TreeNode *node) {
    const Tree *tree = worker->tree;
    const long parent = node->parent_id;
    node->parent_id = worker->counts.nodes++;
    if (!tree->node_callback) return;
    const double cutoff = tree->model->sense * worker->cutoff;
    if (node->depth == 0) {
        tree->node_callback(tree->node_data, node->parent_id, -1, -1, -INFINITY, INFINITY, cutoff);
        return;
    }
    const int j = node->variable;
    double lower = tree->model->lower[j];
    double upper = tree->model->upper[j];
    for (Path link = node->path; link != ROOT_PATH; link = worker->paths.links[link].previous) {
        const BoundChange change = worker->paths.links[link].change;
        if (change.variable == j && change.is_upper) upper = smaller(upper, change.value);
        if (change.variable == j && !change.is_upper) lower = larger(lower, change.value);
    }
    tree->node_callback(tree->node_data, node->parent_id, parent, j, lower, upper, cutoff);
}

/* Closes the node on a proof that it holds no point better than the cutoff. */
static void close_proved(const Worker *worker, Visit *visit) {
    visit->node->bound = larger(visit->node->bound, worker->cutoff);
    visit->next = NEXT_CLOSE;
}

static pollard_code solve_relaxation(Worker *worker, Visit *visit) {
    Domain *domain = &worker->domain;
    const TreeNode *node = visit->node;
    domain_update_box(domain);
    /* Among many optima the solver stops at one near its start, and those near an unrelated node branch badly. */
    const WarmStart *saved = start_of(&worker->starts, node->start != NO_START ? node->start : worker->root_start);
    const bool resume = worker->solver_has_point && (visit->solver_is_near || !saved);
    const bool warm = worker->tree->options->warm_start;
    const NodeRequest request = {.lower = domain->box_lower,
                                 .upper = domain->box_upper,
                                 .implied_lower = domain->lower,
                                 .implied_upper = domain->upper,
                                 .cutoff = worker->cutoff,
                                 .warm_start = warm && !resume ? saved : NULL,
                                 .resume = warm && resume,
                                 .will_branch = !visit->precise && node->depth > 0,
                                 .is_node = visit->solves == 0,
                                 .limits = worker->limits};
    TRY(solver_solve(worker->solver, &request));
    visit->solves++;
    visit->solver_is_near = true;
    worker->counts.node_pivots += 1 + solver_result(worker->solver)->pivots;
    return POLLARD_OK;
}

/* Offers the point with its integers rounded and the other variables optimised again. */
static pollard_code offer_rounded(Worker *worker, double *value) {
    const Model *model = worker->tree->model;
    vector_copy(worker->fixed_lower, worker->domain.box_lower, model->variables);
    vector_copy(worker->fixed_upper, worker->domain.box_upper, model->variables);
    fix_choices(model, worker->x, worker->fixed_lower, worker->fixed_upper);
    const NodeRequest request = {.lower = worker->fixed_lower,
                                 .upper = worker->fixed_upper,
                                 .cutoff = INFINITY,
                                 .resume = true,
                                 .limits = worker->limits};
    TRY(solver_solve(worker->solver, &request));
    worker->solved_id = NO_ID;
    const NodeResult *result = solver_result(worker->solver);
    *value = INFINITY;
    if (!result->x || !result->feasible) return POLLARD_OK;
    return worker_offer(worker, result->x, result_is_solved(result) ? result->y : NULL, "node", value);
}

static bool is_integral(const Worker *worker, double tolerance) {
    for (int k = 0; k < worker->tree->integer_count; k++) {
        const double value = worker->x[worker->tree->integers[k]];
        if (fabs(value - rint(value)) > tolerance) return false;
    }
    return sos_violation(worker->tree->model, worker->x) <= tolerance;
}

/* Splits a node that has neither a verdict nor a fractional point. If that cannot be done, its bound stays. */
static void branch_blindly(Worker *worker, Visit *visit) {
    worker->candidate_count = 0;
    if (++visit->node->failures <= MOST_FAILURES && branching_choose_any(worker, &visit->branching)) {
        visit->next = NEXT_BRANCH;
    } else {
        worker->counts.failed_leaves++;
        visit->next = NEXT_CLOSE;
    }
}

/* Whether a feasible point of this value is as good as the node's relaxation. */
static bool attains(const Worker *worker, double value, double relaxed) {
    return value <= relaxed + worker->tree->options->tolerance * larger(1, fabs(relaxed));
}

/* The relaxation's optimum is integral within the tolerance. It closes the node only if rounding costs nothing. */
static pollard_code settle_integral(Worker *worker, Visit *visit, const NodeResult *result) {
    TreeNode *node = visit->node;
    const bool conclusive = result->status == POLLARD_OPTIMAL || !worker->tree->convex;
    double value = INFINITY;
    if (is_integral(worker, ROUNDING_NOISE)) TRY(worker_offer(worker, worker->x, result->y, "node", &value));
    if (value == INFINITY) {
        TRY(starts_save(&worker->starts, worker->solver, &node->start));
        TRY(offer_rounded(worker, &value));
    }
    if (worker_can_prune(worker, node) || (conclusive && attains(worker, value, node->value))) {
        visit->next = NEXT_CLOSE;
    } else if (limits_reached(worker->limits)) {
        visit->next = NEXT_REOPEN;
    } else {
        branch_blindly(worker, visit);
    }
    return POLLARD_OK;
}

/* The relaxation is unbounded. So is the model if rounding the far point keeps it feasible and as far out. */
static pollard_code settle_unbounded(Worker *worker, Visit *visit, const NodeResult *result) {
    const double relaxed = result->objective;
    double value = INFINITY;
    TRY(offer_rounded(worker, &value));
    const bool stays_unbounded = solver_result(worker->solver)->status == POLLARD_UNBOUNDED;
    if (value < INFINITY && (stays_unbounded || attains(worker, value, relaxed))) {
        worker->unbounded = true;
        visit->node->bound = -INFINITY;
        visit->next = NEXT_CLOSE;
    } else {
        branch_blindly(worker, visit);
    }
    return POLLARD_OK;
}

static pollard_code settle_failure(Worker *worker, Visit *visit, const NodeResult *result) {
    if (result->x && result->feasible && branching_find_candidates(worker) == 0) {
        double value = INFINITY;
        TRY(worker_offer(worker, result->x, NULL, "node", &value));
    }
    if (worker_can_prune(worker, visit->node)) {
        visit->next = NEXT_CLOSE;
    } else {
        branch_blindly(worker, visit);
    }
    return POLLARD_OK;
}

static bool point_left_box(const Worker *worker) {
    for (int k = 0; k < worker->tree->integer_count; k++) {
        const int j = worker->tree->integers[k];
        if (distance_outside(worker->x[j], worker->domain.lower[j], worker->domain.upper[j]) > BOX_TOLERANCE &&
            (worker->domain.lower[j] > worker->domain.box_lower[j] ||
             worker->domain.upper[j] < worker->domain.box_upper[j])) {
            return true;
        }
    }
    return false;
}

static pollard_code branch(Worker *worker, Visit *visit) {
    visit->next = NEXT_BRANCH;
    visit->node->failures = 0;
    return starts_save(&worker->starts, worker->solver, &visit->node->start);
}

static void round_for_free(Worker *worker) {
    const double *activity = solver_problem(worker->solver)->activity;
    free_rounding_apply(&worker->rounding, activity, worker->domain.lower, worker->domain.upper, worker->x);
}

/* The relaxation has a point below the cutoff. */
static pollard_code settle_open(Worker *worker, Visit *visit, const NodeResult *result) {
    TreeNode *node = visit->node;
    round_for_free(worker);
    if (branching_find_candidates(worker) == 0) {
        if (branching_choose_set(worker, &visit->branching)) return branch(worker, visit);
        visit->precise = true;
        return result->rough ? POLLARD_OK : settle_integral(worker, visit, result);
    }
    if (node->depth == 0) reduced_costs_keep_root(worker, result->inequality);
    if (!reduced_costs_tighten_node(worker, result->inequality)) {
        close_proved(worker, visit);
        return POLLARD_OK;
    }
    if (point_left_box(worker) || branching_find_candidates(worker) == 0) return POLLARD_OK;

    Choice choice = CHOSE_BRANCHING;
    TRY(branching_choose(worker, &visit->branching, &choice));
    if (choice == CHOSE_TO_CLOSE) close_proved(worker, visit);
    return choice == CHOSE_BRANCHING ? branch(worker, visit) : POLLARD_OK;
}

/* Teaches the history what the branching that made the node has gained. `value` is infinite for an infeasible node. */
static void observe(Worker *worker, const TreeNode *node, double value) {
    if (node->shift == 0) return;
    history_observe_child(&worker->history, node->variable, node->shift, value >= worker->cutoff);
    if (value == INFINITY) value = worker->cutoff; /* all that there was to gain */
    if (value < INFINITY) history_observe_gain(&worker->history, node->variable, node->shift, value - node->value);
}

/* Draws the consequences of the solve that just ended. */
static pollard_code settle(Worker *worker, Visit *visit) {
    const NodeResult *result = solver_result(worker->solver);
    const Tree *tree = worker->tree;
    TreeNode *node = visit->node;
    const bool first = visit->solves == 1;
    const bool has_value = result_is_solved(result) || result->rough;
    node->bound = larger(result->bound, node->bound);
    if (result->x) vector_copy(worker->x, result->x, tree->model->variables);
    worker->solver_has_point = worker->solver_has_point || result->x;
    worker->solved_id = node->parent_id;

    if (result->status == POLLARD_INFEASIBLE || result->status == POLLARD_CUTOFF) {
        if (first) observe(worker, node, result->status == POLLARD_CUTOFF ? node->bound : INFINITY);
        learn_from_certificate(&worker->learner, result->inequality, NULL);
        close_proved(worker, visit);
        return POLLARD_OK;
    }
    if (result->status == POLLARD_LOCALLY_INFEASIBLE && !tree->convex) {
        if (first) observe(worker, node, INFINITY);
        worker->counts.local_leaves++;
        visit->next = NEXT_CLOSE;
        return POLLARD_OK;
    }
    if (!has_value && limits_reached(worker->limits)) {
        visit->next = NEXT_REOPEN;
        return POLLARD_OK;
    }
    if (result->status == POLLARD_UNBOUNDED && result->x) return settle_unbounded(worker, visit, result);
    if (!has_value) return settle_failure(worker, visit, result);

    if (first) observe(worker, node, result->objective);
    node->value = larger(result->objective, node->bound);
    if (!worker_can_prune(worker, node)) return settle_open(worker, visit, result);
    visit->next = NEXT_CLOSE;
    return POLLARD_OK;
}

static void reopen(Worker *worker, const TreeNode *node) {
    TreeNode again = *node;
    path_share(&worker->paths, again.path);
    start_share(&worker->starts, again.start);
    worker_push(worker, &again);
}

/* Propagation, fixing and the solver may each discard points by the cutoff, and keep no other record of them. */
static void note_cutoff(Worker *worker) {
    worker->closed_bound = smaller(worker->closed_bound, worker->cutoff);
}

static void check_box(const Worker *worker, const TreeNode *node) {
    Witness *witness = worker->tree->witness;
    if (!witness_is_on_path(witness, &worker->domain, node->path)) return;
    witness_check_box(witness, &worker->domain, "a tightened bound");
    witness_check_bound(witness, node->bound, "the bound of a node");
}

static void keep_root_start(Worker *worker, const TreeNode *root) {
    start_release(&worker->starts, worker->root_start);
    worker->root_start = start_share(&worker->starts, root->start);
}

pollard_code visit_node(Worker *worker, TreeNode *node) {
    Visit visit = {.node = node, .next = NEXT_SOLVE};
    visit.solver_is_near = node->parent_id != NO_ID && node->parent_id == worker->solved_id;
    announce(worker, node);
    note_cutoff(worker);
    const double started = clock_now();
    if (!domain_move(&worker->domain, node->path)) {
        solver_count_propagated_node(worker->solver, worker->cutoff, clock_now() - started);
        observe(worker, node, INFINITY);
        learn_from_empty_box(&worker->learner);
        close_proved(worker, &visit);
    }
    while (visit.next == NEXT_SOLVE) {
        check_box(worker, node);
        note_cutoff(worker);
        TRY(solve_relaxation(worker, &visit));
        TRY(settle(worker, &visit));
        if (visit.next == NEXT_SOLVE && limits_reached(worker->limits)) visit.next = NEXT_REOPEN;
    }
    if (visit.next == NEXT_CLOSE) worker_close(worker, node);
    if (visit.next == NEXT_REOPEN) reopen(worker, node);
    if (visit.next == NEXT_BRANCH) {
        check_box(worker, node);
        domain_checkpoint(&worker->domain);
        if (node->depth == 0) keep_root_start(worker, node);
        branching_make_children(worker, node, &visit.branching);
        TRY(worker_run_heuristics(worker, node));
    }
    return POLLARD_OK;
}
