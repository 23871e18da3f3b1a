#include "bnb/run.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/heuristic_calls.h"
#include "bnb/progress.h"
#include "bnb/worker.h"

static bool must_stop(Run *run, const Worker *worker) {
    if (!limits_reached(&run->limits) && worker->counts.nodes >= run->options->node_limit) {
        run->limits.reached = POLLARD_LIMIT_NODES;
    }
    return run->limits.reached != POLLARD_LIMIT_NONE;
}

static void show_progress(Progress *progress, const Worker *worker) {
    progress_show(progress, worker->counts.nodes, worker_open_nodes(worker), worker_bound(worker));
}

static pollard_code explore(Run *run, Worker *worker) {
    Progress progress = progress_start(run->options, &run->incumbent, run->limits.started);
    TRY(worker_try_start(worker));
    worker_add_root(worker, run->bound);
    while (worker_open_nodes(worker) > 0 && !worker->unbounded && !must_stop(run, worker)) {
        TRY(worker_step(worker));
        if (worker_open_nodes(worker) > 0 && progress_is_due(&progress)) show_progress(&progress, worker);
    }
    TRY(worker_finish_heuristics(worker));
    show_progress(&progress, worker);
    return POLLARD_OK;
}

/* Whether the proved bound meets the best point within the gap, or within the accuracy of the node solver. */
static bool gap_is_closed(const Run *run, const Worker *worker) {
    const double best = run->incumbent.value;
    return best < INFINITY &&
           (run->bound >= worker->cutoff || run->bound >= best - run->options->tolerance * larger(1, fabs(best)));
}

static pollard_status final_status(const Run *run, const Worker *worker) {
    if (worker->unbounded) return POLLARD_UNBOUNDED;
    if (gap_is_closed(run, worker)) return worker->tree->convex ? POLLARD_OPTIMAL : POLLARD_LOCALLY_OPTIMAL;
    if (worker_open_nodes(worker) > 0) return POLLARD_LIMIT;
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

static void conclude(Run *run, const Worker *worker) {
    run->nodes = worker->counts.nodes;
    run->bound = worker_bound(worker);
    run->status = final_status(run, worker);
    statistics_add(&run->statistics, pollard_solver_statistics(worker->solver));
    if (run->incumbent.value == INFINITY) {
        incumbent_keep_last_try(&run->incumbent, worker->solver_has_point ? worker->x : NULL);
    }
    log_counts(run->options, worker);
}

pollard_code run_tree(Run *run, const Model *model) {
    Tree tree = {0};
    Worker worker = {0};
    pollard_code code = tree_create(&tree, model, run->options);
    tree.node_callback = run->node_callback;
    tree.node_data = run->node_data;
    if (code == POLLARD_OK) code = worker_create(&worker, &tree, &run->limits, &run->incumbent);
    if (code == POLLARD_OK) code = explore(run, &worker);
    if (code == POLLARD_OK) conclude(run, &worker);
    worker_destroy(&worker);
    tree_destroy(&tree);
    return code;
}
