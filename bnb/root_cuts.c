#include "bnb/root_cuts.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/cuts/cuts.h"

/* Without a point, the optimum is taken to be as high as the worst open node. */
static double expected_optimum(const Worker *worker) {
    if (worker->cutoff < INFINITY) return worker->cutoff;
    double highest = -INFINITY;
    for (int k = 0; k < worker->queue.count; k++) highest = larger(highest, worker->queue.nodes[k].value);
    for (int k = 0; k < worker->dive_count; k++) highest = larger(highest, worker->dive[k].value);
    return highest;
}

pollard_code worker_cut_root(Worker *worker, bool *replanted) {
    const Tree *tree = worker->tree;
    Domain *domain = &worker->domain;
    *replanted = false;
    if (!tree->options->cuts || tree->model->has_callbacks || !domain_move(domain, ROOT_PATH)) return POLLARD_OK;
    TRY(worker_solve_root(worker, start_of(&worker->starts, worker->root_start)));
    const CutRequest request = {.lower = domain->lower,
                                .upper = domain->upper,
                                .enforced_lower = domain->box_lower,
                                .enforced_upper = domain->box_upper,
                                .cutoff = worker->cutoff,
                                .target = expected_optimum(worker),
                                .options = tree->options,
                                .limits = worker->limits,
                                .observer = tree->witness ? witness_check_cut : NULL,
                                .observer_data = tree->witness};
    CutResult cuts;
    TRY(cuts_strengthen_root(worker->solver, &request, &cuts));
    /* The first branchings were chosen without the cuts. But a host that follows the nodes expects one tree. */
    *replanted = cuts.added > 0 && !tree->node_callback;
    if (*replanted) worker_replant(worker);
    return witness_verdict(tree->witness);
}
