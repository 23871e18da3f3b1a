#include "bnb/reduced_costs.h"

#include "base/numeric.h"

/* Added to a number of steps before it is rounded down. */
static const double STEP_MARGIN = 1e-6;

static bool applies(const Worker *worker, const Inequality *inequality) {
    return worker->tree->options->reduced_cost_fixing && inequality && inequality->objective_weight > 0;
}

/* The bound that term k implies when the inequality's minimum is `room` below the cutoff; false if it is no news. */
static bool implied_change(const Worker *worker, const Inequality *inequality, int k, double room, const double *lower,
                           const double *upper, BoundChange *change) {
    const int j = inequality->terms.index[k];
    const double cost = inequality->terms.value[k];
    if (!worker->tree->model->integer[j] || !(fabs(cost) * (upper[j] - lower[j]) > room)) return false;
    const double steps = floor(room / fabs(cost) + STEP_MARGIN);
    *change = (BoundChange){j, cost > 0, cost > 0 ? lower[j] + steps : upper[j] - steps};
    return steps < upper[j] - lower[j];
}

bool reduced_costs_tighten_node(Worker *worker, const Inequality *inequality) {
    if (!applies(worker, inequality) || worker->cutoff == INFINITY) return true;
    Domain *domain = &worker->domain;
    const double room = worker->cutoff - inequality_minimum(inequality, domain->lower, domain->upper);
    if (room < 0) return false;
    const long fixings = worker->counts.reduced_cost_fixings;
    for (int k = 0; k < inequality->terms.count; k++) {
        BoundChange change;
        if (!implied_change(worker, inequality, k, room, domain->lower, domain->upper, &change)) continue;
        worker->counts.reduced_cost_fixings++;
        if (!domain_tighten(domain, change)) return false;
    }
    return worker->counts.reduced_cost_fixings == fixings || worker_propagate(worker);
}

void reduced_costs_keep_root(Worker *worker, const Inequality *inequality) {
    if (!applies(worker, inequality)) return;
    const SparseRow terms = inequality->terms;
    for (int k = 0; k < terms.count; k++) {
        worker->root_index[k] = terms.index[k];
        worker->root_value[k] = terms.value[k];
    }
    worker->root_inequality = *inequality;
    worker->root_inequality.terms = (SparseRow){terms.count, worker->root_index, worker->root_value};
}

void reduced_costs_tighten_root(Worker *worker) {
    const Inequality *inequality = &worker->root_inequality;
    Domain *domain = &worker->domain;
    if (!applies(worker, inequality) || domain->exhausted) return;
    const double room = worker->cutoff - inequality_minimum(inequality, domain->root_lower, domain->root_upper);
    for (int k = 0; k < inequality->terms.count; k++) {
        BoundChange change;
        if (implied_change(worker, inequality, k, larger(room, 0), domain->root_lower, domain->root_upper, &change)) {
            domain_tighten_root(domain, change);
        }
    }
}
