/* Branch and bound from the root to a status, with a fresh tree whenever presolve has much more to remove. */
#include "bnb/run.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/heuristic_calls.h"
#include "bnb/parallel/crew.h"
#include "bnb/refute.h"
#include "bnb/root_cuts.h"

/* During its first nodes a tree has one worker, and may still be given up for a restart. */
enum { OPENING_NODES = 100 };
/* Other workers need not wait for more than this many, unless a restart is in sight. */
enum { SHORT_OPENING_NODES = 16 };
/* A restart needs this many integers fixed at the root, and this share of them. */
enum { RESTART_FIXINGS = 10, MOST_RESTARTS = 4 };
static const double RESTART_SHARE = 0.3;

/* Cuts wait for at most this many pivots times rows and variables, and for fewer if other workers wait for the cuts. */
static const double SMALL_TREE_WORK = 5e7, SMALL_SHARED_TREE_WORK = 1e7;
/* A tree is replanted for its pseudocosts' sake if it has had this many nodes, and this share of it is still open. */
enum { LEARNING_NODES = 200 };
static const double HARDLY_BEGUN_SHARE = 0.9;
/* The share of the budget for a proof of infeasibility that is spent before the heuristics have their last go. */
static const double EARLY_REFUTATION_SHARE = 0.05;

/* The trees of one run, one after the other. */
typedef struct {
    Run *run;
    Progress progress;
    Heartbeat heartbeat;
    int restarts;
    bool restarting;
    bool is_refuted;
    double discarded_bound; /* holds for what the restarts have left out */
    Witness witness;
    Tree tree;
    Worker worker;
} Growth;

static bool goes_on(Growth *growth) {
    Run *run = growth->run;
    const Worker *worker = &growth->worker;
    if (worker_open_nodes(worker) == 0 || worker->unbounded || growth->restarting) return false;
    if (!limits_reached(&run->limits) && run->nodes + worker->counts.nodes >= run->options->node_limit) {
        run->limits.reached = POLLARD_LIMIT_NODES;
    }
    return run->limits.reached == POLLARD_LIMIT_NONE;
}

static void show_progress(Growth *growth) {
    const Worker *worker = &growth->worker;
    growth->heartbeat.bound = worker_bound(worker);
    progress_show(&growth->progress, worker->counts.nodes, worker_open_nodes(worker) + worker->counts.nodes_left_open,
                  growth->heartbeat.bound);
}

static pollard_code step(Growth *growth) {
    TRY(worker_step(&growth->worker));
    growth->heartbeat.nodes = growth->worker.counts.nodes;
    growth->heartbeat.open_nodes = worker_open_nodes(&growth->worker);
    if (worker_open_nodes(&growth->worker) > 0 && progress_is_due(&growth->progress)) show_progress(growth);
    return POLLARD_OK;
}

static int count_root_fixings(const Worker *worker) {
    const Tree *tree = worker->tree;
    int fixings = 0;
    for (int k = 0; k < tree->integer_count; k++) {
        const int j = tree->integers[k];
        fixings += worker->domain.root_lower[j] == worker->domain.root_upper[j];
    }
    return fixings;
}

/* A host that follows the nodes expects one tree. */
static bool may_restart(const Growth *growth) {
    const Run *run = growth->run;
    return run->options->restarts && run->options->presolve && !run->node_callback &&
           !growth->tree.model->has_callbacks && growth->restarts < MOST_RESTARTS;
}

static pollard_code consider_restart(Growth *growth) {
    Run *run = growth->run;
    Domain *domain = &growth->worker.domain;
    if (!may_restart(growth) || !goes_on(growth) || domain->exhausted) return POLLARD_OK;
    const int fixings = count_root_fixings(&growth->worker);
    if (fixings < RESTART_FIXINGS || fixings < RESTART_SHARE * growth->tree.integer_count) return POLLARD_OK;
    if (!domain_move(domain, ROOT_PATH)) return POLLARD_OK;

    log_line(run->options, LOG_NORMAL, "Restart: %d of %d integers are fixed", fixings, growth->tree.integer_count);
    domain_update_box(domain);
    TRY(presolve_restart(run->incumbent.presolve, domain->box_lower, domain->box_upper, &run->limits));
    const Model *model = presolve_model(run->incumbent.presolve);
    growth->restarting = model && model != growth->tree.model;
    growth->restarts = growth->restarting ? growth->restarts + 1 : MOST_RESTARTS;
    if (model) return POLLARD_OK;
    domain->exhausted = true;
    run->incumbent.has_x = run->incumbent.has_y = false; /* presolve no longer speaks of their model */
    return POLLARD_OK;
}

static bool restart_is_in_sight(const Growth *growth) {
    return may_restart(growth) && 2 * count_root_fixings(&growth->worker) >= RESTART_SHARE * growth->tree.integer_count;
}

/* Lets other workers in, if there are any. */
static pollard_code hand_over(Growth *growth) {
    Run *run = growth->run;
    Worker *worker = &growth->worker;
    if (growth->tree.node_callback || growth->tree.witness) return POLLARD_OK;
    const long node_budget = run->options->node_limit - run->nodes - worker->counts.nodes;
    const Handover handover = {worker, node_budget, &growth->progress, &run->statistics};
    if (run->cluster.search) return run->cluster.search(run->cluster.data, &handover);
    return growth->tree.workers > 1 ? team_search(&handover) : POLLARD_OK;
}

static pollard_code step_alone(Growth *growth, long last_node) {
    while (growth->worker.counts.nodes < last_node && goes_on(growth)) {
        TRY(step(growth));
        TRY(consider_restart(growth));
    }
    return POLLARD_OK;
}

static bool others_wait(const Growth *growth) {
    return growth->tree.workers > 1 || growth->run->cluster.search;
}

static bool is_small(const Growth *growth) {
    const Worker *worker = &growth->worker;
    const Model *model = worker->tree->model;
    const double work = (double)pollard_solver_statistics(worker->solver)->pivots * (model->rows + model->variables);
    return worker->counts.nodes < worker->tree->options->cut_delay &&
           work < (others_wait(growth) ? SMALL_SHARED_TREE_WORK : SMALL_TREE_WORK);
}

static bool may_replant(const Growth *growth) {
    return growth->run->options->restarts && growth->tree.convex && !growth->tree.node_callback;
}

/* The first branchings matter most, and were chosen when least was known. Returns whether they were given up. */
static bool replant_if_hardly_begun(Growth *growth) {
    Worker *worker = &growth->worker;
    if (!may_replant(growth) || !goes_on(growth) || worker->counts.nodes < LEARNING_NODES) return false;
    const double share = worker_open_share(worker);
    if (share < HARDLY_BEGUN_SHARE) return false;
    log_line(growth->run->options, LOG_NORMAL, "New root: %.0f%% of the tree was still open", 100 * share);
    worker_replant(worker);
    return true;
}

/* Cuts and a new root cost as much as a small tree, so they wait until the tree is not small. */
static pollard_code open_tree(Growth *growth) {
    Worker *worker = &growth->worker;
    while ((growth->run->options->cuts || may_replant(growth)) && is_small(growth) && goes_on(growth)) {
        TRY(step_alone(growth, worker->counts.nodes + 1));
    }
    bool replanted = false;
    if (goes_on(growth)) TRY(worker_cut_root(worker, &replanted));
    replanted = replanted || replant_if_hardly_begun(growth);
    const long first_node = replanted ? worker->counts.nodes : 0;
    TRY(step_alone(growth, first_node + SHORT_OPENING_NODES));
    if (others_wait(growth) && !restart_is_in_sight(growth)) return POLLARD_OK;
    return step_alone(growth, first_node + OPENING_NODES);
}

/* A quick proof spares the heuristics a hopeless search. */
static pollard_code finish_search(Growth *growth) {
    Run *run = growth->run;
    Worker *worker = &growth->worker;
    if (run->options->prove_infeasible && run->incumbent.value == INFINITY && worker_open_nodes(worker) == 0 &&
        worker->counts.local_leaves > 0) {
        double work = EARLY_REFUTATION_SHARE * REFUTATION_WORK;
        TRY(refute_model(growth->tree.model, run->options, &run->limits, &work, &growth->is_refuted));
    }
    return growth->is_refuted ? POLLARD_OK : worker_finish_heuristics(worker);
}

static pollard_code explore(Growth *growth) {
    Run *run = growth->run;
    Worker *worker = &growth->worker;
    if (growth->restarts == 0 && !run->options->check_optimum) TRY(worker_try_start(worker));
    worker_add_root(worker, run->bound);
    TRY(open_tree(growth));
    if (growth->restarting) return POLLARD_OK;
    heartbeat_stop(&growth->heartbeat); /* a team writes its own lines */
    const long nodes_alone = worker->counts.nodes;
    if (goes_on(growth)) TRY(hand_over(growth));
    if (worker->counts.nodes == nodes_alone) heartbeat_start(&growth->heartbeat, &growth->progress, &run->limits);
    while (goes_on(growth)) TRY(step(growth));
    if (worker->counts.nodes_left_open == 0) TRY(finish_search(growth));
    show_progress(growth);
    return POLLARD_OK;
}

/* Whether the proved bound meets the best point within the gap, or within the accuracy of the node solver. */
static bool gap_is_closed(const Run *run, const Tree *tree) {
    const double best = run->incumbent.value;
    const double accuracy = 2 * run->options->tolerance * larger(1, fabs(best));
    return best < INFINITY && (run->bound >= tree_cutoff(tree, best) || run->bound >= best - accuracy);
}

static pollard_status final_status(const Run *run, const Worker *worker) {
    if (worker->unbounded) return POLLARD_UNBOUNDED;
    if (gap_is_closed(run, worker->tree)) return worker->tree->convex ? POLLARD_OPTIMAL : POLLARD_LOCALLY_OPTIMAL;
    if (worker_open_nodes(worker) + worker->counts.nodes_left_open > 0) return POLLARD_LIMIT;
    if (worker->tree->convex && worker->counts.failed_leaves > 0) return POLLARD_FAILED;
    if (run->incumbent.value < INFINITY) return POLLARD_LOCALLY_OPTIMAL;
    if (worker->counts.failed_leaves > 0) return POLLARD_FAILED;
    return worker->counts.local_leaves > 0 ? POLLARD_LOCALLY_INFEASIBLE : POLLARD_INFEASIBLE;
}

static void log_counts(const Options *options, const Worker *worker) {
    const Counts *counts = &worker->counts;
    const Conflicts *conflicts = &worker->domain.conflicts;
    log_line(options, LOG_NORMAL, "Tree: %ld look-aheads fixed %ld variables, reduced costs fixed %ld",
             counts->look_aheads, counts->look_ahead_fixings, counts->reduced_cost_fixings);
    log_line(options, LOG_NORMAL, "Conflicts: %ld learnt, which closed %ld nodes and fixed %ld variables",
             conflicts->learnt, conflicts->cutoffs, conflicts->tightenings);
    if (counts->failed_leaves > 0) {
        log_line(options, LOG_NORMAL, "Warning: %ld nodes could be neither solved nor split; the bound includes them",
                 counts->failed_leaves);
    }
}

static void conclude(Growth *growth) {
    Run *run = growth->run;
    const Worker *worker = &growth->worker;
    run->nodes += worker->counts.nodes;
    run->bound = worker_bound(worker);
    statistics_add(&run->statistics, pollard_solver_statistics(worker->solver));
    if (growth->restarting) {
        growth->discarded_bound = smaller(growth->discarded_bound, tree_round_bound(worker->tree, worker->cutoff));
        growth->progress.earlier_nodes = run->nodes;
        return;
    }
    run->status = growth->is_refuted ? POLLARD_INFEASIBLE : final_status(run, worker);
    if (run->incumbent.value == INFINITY) {
        const bool can_restore = worker->solver_has_point && presolve_model(run->incumbent.presolve);
        incumbent_keep_last_try(&run->incumbent, can_restore ? worker->x : NULL);
    }
    log_counts(run->options, worker);
}

/* Takes the user's start point as the known optimum. */
static pollard_code call_witness(Growth *growth) {
    Incumbent *incumbent = &growth->run->incumbent;
    bool usable = false;
    TRY(witness_create(&growth->witness, growth->tree.model, incumbent->presolve, incumbent->user_model->start,
                       &usable));
    if (usable) {
        growth->tree.witness = &growth->witness;
    } else if (growth->tree.model == incumbent->user_model) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "check_optimum needs a feasible start point");
    } else {
        log_line(growth->run->options, LOG_NORMAL,
                 "Warning: the presolved model does not hold the start point, so nothing is checked; "
                 "switch presolve off");
    }
    return POLLARD_OK;
}

static pollard_code grow(Growth *growth, const Model *model) {
    Run *run = growth->run;
    Tree *tree = &growth->tree;
    run->convex = run->convex || model->convex;
    if (model != run->incumbent.model) TRY(incumbent_set_model(&run->incumbent, model));
    TRY(tree_create(tree, model, run->options));
    tree->node_callback = run->node_callback;
    tree->node_data = run->node_data;
    if (run->options->check_optimum) TRY(call_witness(growth));
    if (!tree->node_callback && !tree->witness) tree->workers = crew_size(run->options);
    TRY(worker_create(&growth->worker, tree, &run->limits, &run->incumbent));
    growth->worker.closed_bound = growth->discarded_bound;
    growth->restarting = false;
    growth->heartbeat = (Heartbeat){.open_nodes = 1, .bound = run->bound};
    heartbeat_start(&growth->heartbeat, &growth->progress, &run->limits);
    const pollard_code code = explore(growth);
    heartbeat_stop(&growth->heartbeat);
    TRY(code);
    conclude(growth);
    return POLLARD_OK;
}

pollard_code run_tree(Run *run) {
    Growth growth = {.run = run,
                     .progress = progress_start(run->options, &run->incumbent, run->limits.started),
                     .discarded_bound = INFINITY};
    pollard_code code = POLLARD_OK;
    do {
        growth.worker = (Worker){0};
        code = grow(&growth, presolve_model(run->incumbent.presolve));
        worker_destroy(&growth.worker);
        tree_destroy(&growth.tree);
        witness_destroy(&growth.witness);
    } while (code == POLLARD_OK && growth.restarting);
    return code;
}
