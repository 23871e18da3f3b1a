#include "bnb/heuristic_calls.h"

#include "base/error.h"

static Best best_of(void *data) {
    const Worker *worker = data;
    const Incumbent *incumbent = worker->incumbent;
    return (Best){incumbent->value, worker->cutoff, incumbent->has_x ? incumbent->x : NULL};
}

static pollard_code offer(void *data, const double *x, const double *y, const char *source, double *value) {
    return worker_offer(data, x, y, source, value);
}

static bool move_to_root(void *data) {
    Worker *worker = data;
    return domain_move(&worker->domain, ROOT_PATH);
}

static double expected_gain(void *data, int variable, double shift) {
    const Worker *worker = data;
    return history_expected_gain(&worker->history, variable, shift);
}

pollard_code worker_create_heuristics(Worker *worker) {
    const Tree *tree = worker->tree;
    if (!tree->options->heuristics) return POLLARD_OK;
    const Host host = {.model = tree->model,
                       .options = tree->options,
                       .convex = tree->convex,
                       .limits = worker->limits,
                       .solver = worker->solver,
                       .propagator = worker->domain.propagator,
                       .data = worker,
                       .best = best_of,
                       .offer = offer,
                       .move_to_root = move_to_root,
                       .expected_gain = expected_gain};
    return heuristics_create(&host, &worker->heuristics);
}

/* The start as the user gave it comes second, because a repaired point that is as good has multipliers too. */
pollard_code worker_try_start(Worker *worker) {
    if (!worker->heuristics || !worker->incumbent->user_model->has_start) return POLLARD_OK;
    TRY(heuristics_try_start(worker->heuristics));
    TRY(incumbent_offer_start(worker->incumbent, worker->cutoff));
    worker_update_cutoff(worker);
    return POLLARD_OK;
}

pollard_code worker_run_heuristics(Worker *worker, const TreeNode *node) {
    if (!worker->heuristics || !worker->solver_has_point) return POLLARD_OK;
    bool ran = false;
    TRY(heuristics_visit(worker->heuristics, worker->x, start_of(&worker->starts, node->start), &ran));
    if (ran) worker->solved_id = NO_ID;
    return POLLARD_OK;
}

pollard_code worker_finish_heuristics(Worker *worker) {
    if (!worker->heuristics) return POLLARD_OK;
    const bool is_unproved =
        !worker->unbounded && worker_open_nodes(worker) == 0 && worker_bound(worker) < worker->cutoff;
    if (!worker->tree->convex && is_unproved) {
        TRY(heuristics_go_on(worker->heuristics, worker->solver_has_point ? worker->x : worker->tree->model->start));
    }
    heuristics_log(worker->heuristics);
    return POLLARD_OK;
}
