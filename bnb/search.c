/* The public face of the search: it runs one, and gives the results in the user's own terms. */
#include <pollard/search.h>

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/progress.h"
#include "bnb/refute.h"
#include "bnb/run.h"

/* Finding the multipliers may pass the time limit by this much. */
static const double MULTIPLIER_SECONDS = 0.05;
/* With more entries than this, setting that up takes longer. */
enum { MULTIPLIER_ENTRIES = 100000 };

struct pollard_search {
    Arena arena;
    const Model *model;
    Options options;
    pollard_node_callback node_callback;
    void *node_data;
    Cluster cluster;

    Run run;
    double *row_multipliers, *bound_multipliers;
    bool has_multipliers;
};

/* Tells the user's callback of a node, in the user's variables. */
static void announce_node(void *data, long id, long parent, int variable, double lower, double upper, double cutoff) {
    const pollard_search *search = data;
    const int user_variable = presolve_user_variable(search->run.incumbent.presolve, variable);
    search->node_callback(search->node_data, id, parent, user_variable, lower, upper, cutoff);
}

/* Forgets the last run. */
static pollard_code reset(pollard_search *search) {
    Run *run = &search->run;
    incumbent_destroy(&run->incumbent);
    *run = (Run){.options = &search->options,
                 .limits = limits_start(&search->options),
                 .node_callback = search->node_callback ? announce_node : NULL,
                 .node_data = search,
                 .cluster = search->cluster,
                 .status = POLLARD_FAILED,
                 .bound = -INFINITY,
                 .convex = search->model->convex};
    search->has_multipliers = false;
    return incumbent_create(&run->incumbent, search->model, &search->options, &run->limits);
}

pollard_code pollard_search_create(const pollard_model *model, const pollard_options *options,
                                   pollard_search **search) {
    if (search) *search = NULL;
    if (!model || !search) return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_search_create needs a model and a result");
    Arena arena = {0};
    pollard_search *made = ARENA_NEW(&arena, pollard_search, 1);
    if (!made) return fail_memory();
    made->arena = arena;
    made->model = model;
    made->options = options_or_defaults(options);
    made->run.status = POLLARD_FAILED;
    made->run.bound = -INFINITY;
    made->run.incumbent.value = INFINITY;
    made->run.incumbent.violation = NAN;
    made->row_multipliers = ARENA_NEW(&made->arena, double, model->rows);
    made->bound_multipliers = ARENA_NEW(&made->arena, double, model->variables);
    if (made->arena.failed) {
        pollard_search_free(made);
        return fail_memory();
    }
    *search = made;
    return POLLARD_OK;
}

void pollard_search_free(pollard_search *search) {
    if (!search) return;
    incumbent_destroy(&search->run.incumbent);
    arena_free(&search->arena);
}

void pollard_search_set_node_callback(pollard_search *search, pollard_node_callback callback, void *data) {
    search->node_callback = callback;
    search->node_data = data;
}

void search_set_cluster(pollard_search *search, Cluster cluster) {
    search->cluster = cluster;
}

/* Finds the multipliers of the user's rows and bounds at the best point, still for a minimisation. */
static pollard_code find_multipliers(pollard_search *search) {
    Limits limits = search->run.limits;
    limits.reached = POLLARD_LIMIT_NONE;
    if (sparse_entries(&search->model->linear) > MULTIPLIER_ENTRIES && limits_reached(&limits)) return POLLARD_OK;
    limits.reached = POLLARD_LIMIT_NONE;
    limits.deadline = larger(limits.deadline, clock_now() + MULTIPLIER_SECONDS);
    return incumbent_find_multipliers(&search->run.incumbent, &limits, search->row_multipliers,
                                      search->bound_multipliers, &search->has_multipliers);
}

static void scale(double *vector, int count, double factor) {
    for (int k = 0; k < count; k++) vector[k] = factor * vector[k] + 0.0;
}

static pollard_code try_to_refute(Run *run) {
    const bool is_in_doubt = run->status == POLLARD_LOCALLY_INFEASIBLE || run->status == POLLARD_FAILED;
    if (!is_in_doubt || run->incumbent.value < INFINITY || !run->options->prove_infeasible) return POLLARD_OK;
    bool proved = false;
    double work = REFUTATION_WORK;
    TRY(refute_model(run->incumbent.model, run->options, &run->limits, &work, &proved));
    if (proved) run->status = POLLARD_INFEASIBLE;
    return POLLARD_OK;
}

/* A limit may come before the first node is solved, and then a feasible start is better than no point. */
static pollard_code fall_back_on_start(Run *run) {
    return run->incumbent.value < INFINITY ? POLLARD_OK : incumbent_offer_start(&run->incumbent, INFINITY);
}

/* On a large model, even to set a search up would overrun the limit. */
static pollard_code stop_before_search(Run *run) {
    run->status = POLLARD_LIMIT;
    incumbent_keep_last_try(&run->incumbent, NULL);
    return fall_back_on_start(run);
}

static pollard_code solve(Run *run, const Model *user_model) {
    TRY(presolve_create(user_model, run->options, &run->limits, &run->incumbent.presolve));
    const Model *model = presolve_model(run->incumbent.presolve);
    if (!model) {
        run->status = POLLARD_INFEASIBLE;
        incumbent_keep_last_try(&run->incumbent, NULL);
        return POLLARD_OK;
    }
    run->convex = model->convex;
    TRY(incumbent_set_model(&run->incumbent, model));
    if (limits_reached(&run->limits)) return stop_before_search(run);
    TRY(model->integers > 0 || model->sos.rows > 0 ? run_tree(run) : run_continuous(run, model));
    return run->status == POLLARD_LIMIT ? fall_back_on_start(run) : try_to_refute(run);
}

pollard_code pollard_search_run(pollard_search *search) {
    if (!search) return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_search_run needs a search");
    const Model *model = search->model;
    TRY(reset(search));
    progress_describe_model(&search->options, model);
    Incumbent *incumbent = &search->run.incumbent;
    if (model->has_start) progress_name_undefined(incumbent, model->start, "the start point");
    TRY(solve(&search->run, model));
    if (search->run.status == POLLARD_FAILED)
        progress_name_undefined(incumbent, incumbent->user_x, "the last point tried");
    TRY(find_multipliers(search));
    scale(search->row_multipliers, model->rows, model->sense);
    scale(search->bound_multipliers, model->variables, model->sense);
    return POLLARD_OK;
}

pollard_status pollard_search_status(const pollard_search *search) {
    return search->run.status;
}

pollard_limit pollard_search_limit(const pollard_search *search) {
    return search->run.status == POLLARD_LIMIT ? search->run.limits.reached : POLLARD_LIMIT_NONE;
}

double pollard_search_objective(const pollard_search *search) {
    const double value = search->run.incumbent.value;
    return value < INFINITY ? search->model->sense * value + 0.0 : NAN;
}

double pollard_search_bound(const pollard_search *search) {
    return search->model->sense * (search->run.status == POLLARD_INFEASIBLE ? INFINITY : search->run.bound) + 0.0;
}

const double *pollard_search_point(const pollard_search *search) {
    return search->run.incumbent.user_x ? search->run.incumbent.user_x : search->model->start;
}

double pollard_search_violation(const pollard_search *search) {
    return search->run.incumbent.violation;
}

const double *pollard_search_row_multipliers(const pollard_search *search) {
    return search->has_multipliers ? search->row_multipliers : NULL;
}

const double *pollard_search_bound_multipliers(const pollard_search *search) {
    return search->has_multipliers ? search->bound_multipliers : NULL;
}

bool pollard_search_is_convex(const pollard_search *search) {
    return search->model->convex || search->run.convex;
}

long pollard_search_nodes(const pollard_search *search) {
    return search->run.nodes;
}

const pollard_statistics *pollard_search_statistics(const pollard_search *search) {
    return &search->run.statistics;
}
