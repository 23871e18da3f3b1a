/* Finds out whether a model is infeasible, with integrality or without; then shrinks the cause and seeks a repair. */
#include <pollard/explain.h>

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/explain/deletion.h"

/* A test may take this many nodes, or this many times those that the whole model took; then it counts as undecided. */
enum { TEST_NODES = 200, TEST_NODE_FACTOR = 2 };
/* Only on a convex model can a longer search prove a repair to be the least. */
enum { REPAIR_NODES = 2000, LOCAL_REPAIR_NODES = 100 };

/* A change below this share of the feasibility tolerance is rounding noise. */
static const double NEGLIGIBLE_SHARE = 0.1;

struct pollard_explanation {
    Arena arena;
    Subset subset;
    pollard_status status;
    pollard_limit limit;
    bool irreducible;
    double *repair;
    bool has_repair, repair_is_least;
};

/* If the linear rows are infeasible by themselves, the cause is quick to find and easy to read. */
static pollard_code decide_linear_rows(Oracle *oracle, Finding *finding) {
    Subset *subset = oracle->subset;
    bool differs = false;
    subset_fill(subset, false);
    for (int i = 0; i < subset->model->rows; i++) {
        if (!subset->has[i] || !subset->model->row_is_nonlinear[i]) continue;
        subset->has[i] = false;
        differs = true;
    }
    if (!differs) return POLLARD_OK;
    const pollard_code code = oracle_decide(oracle, PROOF_NONE, finding);
    /* The user's start suits the nonlinear rows better than a vertex does. */
    vector_copy(subset->start, subset->model->start, subset->model->variables);
    return code;
}

/* Leaves the subset as the linear rows or the whole model, discrete only if that says more than the continuous
 * relaxation does. */
static pollard_code decide_whole(Oracle *oracle, Finding *finding) {
    Subset *subset = oracle->subset;
    TRY(decide_linear_rows(oracle, finding));
    if (*finding == FINDING_INFEASIBLE) return POLLARD_OK;
    subset_fill(subset, false);
    TRY(oracle_decide(oracle, PROOF_FULL, finding));
    const Finding relaxed = *finding;
    if (relaxed == FINDING_INFEASIBLE || (subset->model->integers == 0 && subset->model->sos.rows == 0)) {
        return POLLARD_OK;
    }
    if (relaxed == FINDING_LOCALLY_INFEASIBLE && oracle->node_limit > TEST_NODES) oracle->node_limit = TEST_NODES;
    subset_fill(subset, true);
    TRY(oracle_decide(oracle, PROOF_FULL, finding));
    if (relaxed == FINDING_LOCALLY_INFEASIBLE && *finding != FINDING_FEASIBLE && *finding != FINDING_INFEASIBLE) {
        subset_fill(subset, false);
        *finding = relaxed;
    }
    return POLLARD_OK;
}

static void read_repair(pollard_explanation *explanation, const Submodel *elastic, const pollard_search *search,
                        double negligible) {
    if (isnan(pollard_search_objective(search))) return;
    const double *point = pollard_search_point(search);
    for (int i = 0; i < explanation->subset.model->rows; i++) {
        const int raised = elastic->slack[i];
        const double change = raised < 0 ? 0 : point[raised] - point[raised + 1];
        explanation->repair[i] = fabs(change) > negligible ? change : 0;
    }
    explanation->has_repair = true;
    explanation->repair_is_least = pollard_search_status(search) == POLLARD_OPTIMAL;
}

static pollard_code find_repair(pollard_explanation *explanation, const Options *options, Limits *limits) {
    Subset whole;
    Submodel elastic = {0};
    pollard_search *search = NULL;
    pollard_code code = subset_create(&whole, explanation->subset.model);
    if (code == POLLARD_OK) {
        subset_fill(&whole, true);
        code = submodel_create(&elastic, &whole, SHAPE_ELASTIC, limits);
    }
    if (code == POLLARD_OK) {
        const long nodes = elastic.model->convex || options->assume_convex ? REPAIR_NODES : LOCAL_REPAIR_NODES;
        code = submodel_search(&elastic, options, limits, nodes, &search);
    }
    if (code == POLLARD_OK)
        read_repair(explanation, &elastic, search, NEGLIGIBLE_SHARE * options->feasibility_tolerance);
    pollard_search_free(search);
    submodel_destroy(&elastic);
    subset_destroy(&whole);
    return code;
}

static pollard_code explain(pollard_explanation *explanation, Oracle *oracle, const Options *options) {
    Finding finding = FINDING_UNKNOWN;
    TRY(decide_whole(oracle, &finding));
    if (finding < FINDING_LOCALLY_INFEASIBLE) {
        if (finding == FINDING_FEASIBLE) explanation->status = POLLARD_OPTIMAL;
        if (finding == FINDING_UNKNOWN) explanation->limit = oracle->limit;
        return POLLARD_OK;
    }
    log_line(options, LOG_NORMAL, "The %s is %sinfeasible; looking for the cause",
             oracle->subset->discrete || oracle->subset->model->integers == 0 ? "model" : "continuous relaxation",
             finding == FINDING_INFEASIBLE ? "" : "locally ");
    oracle->node_limit = TEST_NODES + TEST_NODE_FACTOR * oracle->nodes;
    const pollard_code code = delete_members(oracle, options, &finding, &explanation->irreducible);
    explanation->status = finding == FINDING_INFEASIBLE ? POLLARD_INFEASIBLE : POLLARD_LOCALLY_INFEASIBLE;
    return code == POLLARD_OK ? find_repair(explanation, options, oracle->limits) : code;
}

static pollard_code run(pollard_explanation *explanation, const Model *model, const Options *options) {
    explanation->status = POLLARD_FAILED;
    explanation->repair = ARENA_NEW(&explanation->arena, double, model->rows);
    if (!explanation->repair) return fail_memory();
    TRY(subset_create(&explanation->subset, model));
    Limits limits = limits_start(options);
    Oracle oracle;
    oracle_start(&oracle, &explanation->subset, options, &limits);
    const pollard_code code = explain(explanation, &oracle, options);
    oracle_cool(&oracle);
    if (limits.reached != POLLARD_LIMIT_NONE) explanation->limit = limits.reached;
    if (explanation->status == POLLARD_FAILED && explanation->limit != POLLARD_LIMIT_NONE) {
        explanation->status = POLLARD_LIMIT;
    }
    return code == POLLARD_ERROR_STOPPED ? POLLARD_OK : code;
}

pollard_code pollard_explain(const pollard_model *model, const pollard_options *options,
                             pollard_explanation **explanation) {
    if (explanation) *explanation = NULL;
    if (!model || !explanation) return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_explain needs a model and a result");
    if (model->has_callbacks) return FAIL(POLLARD_ERROR_UNSUPPORTED, "a model with callbacks cannot be explained");
    Arena arena = {0};
    pollard_explanation *made = ARENA_NEW(&arena, pollard_explanation, 1);
    if (!made) return fail_memory();
    made->arena = arena;
    const Options own = options_or_defaults(options);
    const pollard_code code = run(made, model, &own);
    if (code == POLLARD_OK) {
        *explanation = made;
    } else {
        pollard_explanation_free(made);
    }
    return code;
}

void pollard_explanation_free(pollard_explanation *explanation) {
    if (!explanation) return;
    subset_destroy(&explanation->subset);
    arena_free(&explanation->arena);
}

pollard_status pollard_explanation_status(const pollard_explanation *explanation) {
    return explanation->status;
}

pollard_limit pollard_explanation_limit(const pollard_explanation *explanation) {
    return explanation->limit;
}

static bool has_set(const pollard_explanation *explanation) {
    return explanation->status == POLLARD_INFEASIBLE || explanation->status == POLLARD_LOCALLY_INFEASIBLE;
}

bool pollard_explanation_has_row(const pollard_explanation *explanation, int row) {
    const Subset *subset = &explanation->subset;
    return has_set(explanation) && row >= 0 && row < subset->model->rows && subset->has[row];
}

static bool has_bound(const pollard_explanation *explanation, int variable, int (*member)(const Model *, int)) {
    const Subset *subset = &explanation->subset;
    return has_set(explanation) && variable >= 0 && variable < subset->model->variables &&
           subset->has[member(subset->model, variable)];
}

bool pollard_explanation_has_lower(const pollard_explanation *explanation, int variable) {
    return has_bound(explanation, variable, lower_member);
}

bool pollard_explanation_has_upper(const pollard_explanation *explanation, int variable) {
    return has_bound(explanation, variable, upper_member);
}

bool pollard_explanation_needs_integrality(const pollard_explanation *explanation) {
    return has_set(explanation) && explanation->subset.discrete;
}

bool pollard_explanation_is_irreducible(const pollard_explanation *explanation) {
    return explanation->irreducible;
}

const double *pollard_explanation_repair(const pollard_explanation *explanation) {
    return explanation->has_repair ? explanation->repair : NULL;
}

bool pollard_explanation_repair_is_least(const pollard_explanation *explanation) {
    return explanation->repair_is_least;
}
