#include "bnb/explain/oracle.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/refute.h"

/* A hot start that takes longer has lost its way, and a fresh search does better. */
enum { HOT_ITERATIONS = 30 };
enum { QUICK_ITERATIONS = 100 };

/* A rationed proof may take a few times the work of the last one, but only a share of the credit that is left. */
static const double LEAST_PROOF_WORK = 1e5, PROOF_GROWTH = 4;
static const double PROOF_CREDIT = 4 * REFUTATION_WORK, CREDIT_SHARE = 0.1;

static Options quickened(const Options *options, long iterations) {
    Options quick = *options;
    if (quick.nlp == NLP_AUTO) quick.nlp = NLP_SQP;
    if (quick.iteration_limit > iterations) quick.iteration_limit = iterations;
    quick.heuristics = false;
    return quick;
}

void oracle_start(Oracle *oracle, Subset *subset, const Options *options, Limits *limits) {
    *oracle = (Oracle){.subset = subset,
                       .options = *options,
                       .limits = limits,
                       .node_limit = options->node_limit,
                       .proof_credit = PROOF_CREDIT};
    oracle->options.log = NULL;
}

void oracle_cool(Oracle *oracle) {
    pollard_solver_free(oracle->solver);
    oracle->solver = NULL;
    submodel_destroy(&oracle->switched);
}

static bool is_defined_everywhere(const Node *node) {
    switch (node->operation) {
    case OP_CONSTANT:
    case OP_VARIABLE:
    case OP_SUM:
    case OP_PRODUCT:
    case OP_MIN:
    case OP_MAX:
    case OP_ABS:
    case OP_EXP:
    case OP_SIN:
    case OP_COS: return true;
    case OP_POWER: return node->number > 0 && node->number == rint(node->number);
    default: return false;
    }
}

static void find_partial_nodes(const Graph *graph, bool *is_partial) {
    for (int node = 0; node < graph->nodes; node++) {
        is_partial[node] = !is_defined_everywhere(&graph->node[node]);
        for (int k = 0; k < graph->node[node].count; k++)
            is_partial[node] |= is_partial[graph_argument(graph, node, k)];
    }
}

pollard_code oracle_prepare(Oracle *oracle, Shape shape) {
    if (oracle->subset->discrete) return POLLARD_OK;
    Submodel *switched = &oracle->switched;
    TRY(submodel_create(switched, oracle->subset, shape, oracle->limits));
    oracle->lower = ARENA_NEW(&switched->arena, double, switched->model->variables);
    oracle->upper = ARENA_NEW(&switched->arena, double, switched->model->variables);
    oracle->is_partial = ARENA_NEW(&switched->arena, bool, oracle->subset->model->graph.nodes);
    if (switched->arena.failed) return fail_memory();
    find_partial_nodes(&oracle->subset->model->graph, oracle->is_partial);
    oracle->has_solved = false;
    const Options options = quickened(&oracle->options, HOT_ITERATIONS);
    return pollard_solver_create(switched->model, &options, &oracle->solver);
}

static void set_switches(Oracle *oracle) {
    const Subset *subset = oracle->subset;
    for (int j = 0; j < subset->model->variables; j++) {
        const int variable = oracle->switched.variable[j];
        if (variable < 0) continue;
        oracle->lower[variable] = subset_lower(subset, j);
        oracle->upper[variable] = subset_upper(subset, j);
    }
    for (int i = 0; i < subset->model->rows; i++) {
        const int slack = oracle->switched.slack[i];
        if (slack < 0) continue;
        oracle->lower[slack] = subset->has[i] ? 0 : -INFINITY;
        oracle->upper[slack] = subset->has[i] ? 0 : INFINITY;
    }
}

/* A row that is switched off must still be defined, so a proof may rest on its domain. */
static bool keeps_deleted_domain(const Oracle *oracle) {
    const Model *model = oracle->subset->model;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int i = model->nonlinear_rows[k];
        const bool is_off = oracle->switched.slack[i] >= 0 && !oracle->subset->has[i];
        if (is_off && oracle->is_partial[model->row_expression[i]]) return true;
    }
    return false;
}

/* A local verdict is not taken from here: the start is where a larger subset got stuck, so it would come too easily. */
static pollard_code decide_hot(Oracle *oracle, Finding *finding) {
    set_switches(oracle);
    const NodeRequest request = {.lower = oracle->lower,
                                 .upper = oracle->upper,
                                 .cutoff = INFINITY,
                                 .resume = oracle->has_solved,
                                 .limits = oracle->limits};
    TRY(solver_solve(oracle->solver, &request));
    oracle->has_solved = true;
    const NodeResult *result = solver_result(oracle->solver);
    if (result->status == POLLARD_INFEASIBLE && !keeps_deleted_domain(oracle)) *finding = FINDING_INFEASIBLE;
    if (result->feasible) *finding = FINDING_FEASIBLE;
    return POLLARD_OK;
}

static Finding read_search(Oracle *oracle, const Submodel *submodel, const pollard_search *search) {
    oracle->nodes = pollard_search_nodes(search);
    oracle->limit = pollard_search_limit(search);
    if (!isnan(pollard_search_objective(search))) {
        /* The next subset is much like this one, so this point nearly meets it. */
        const double *point = pollard_search_point(search);
        for (int j = 0; j < oracle->subset->model->variables; j++) {
            if (submodel->variable[j] >= 0) oracle->subset->start[j] = point[submodel->variable[j]];
        }
        return FINDING_FEASIBLE;
    }
    switch (pollard_search_status(search)) {
    case POLLARD_INFEASIBLE: return FINDING_INFEASIBLE;
    case POLLARD_LOCALLY_INFEASIBLE: return FINDING_LOCALLY_INFEASIBLE;
    default: return FINDING_UNKNOWN;
    }
}

static pollard_code try_search(Oracle *oracle, const Submodel *submodel, Finding *finding) {
    Options options = oracle->quick ? quickened(&oracle->options, QUICK_ITERATIONS) : oracle->options;
    options.prove_infeasible = false;
    pollard_search *search = NULL;
    const pollard_code code = submodel_search(submodel, &options, oracle->limits, oracle->node_limit, &search);
    if (code == POLLARD_OK) *finding = read_search(oracle, submodel, search);
    pollard_search_free(search);
    return code;
}

static pollard_code try_proof(Oracle *oracle, const Submodel *submodel, ProofEffort effort, Finding *finding) {
    if (effort == PROOF_NONE || !oracle->options.prove_infeasible) return POLLARD_OK;
    const double ration = smaller(PROOF_GROWTH * oracle->last_proof, CREDIT_SHARE * oracle->proof_credit);
    double work = effort == PROOF_FULL ? REFUTATION_WORK : larger(LEAST_PROOF_WORK, ration);
    bool proved = false;
    TRY(refute_model(submodel->model, &oracle->options, oracle->limits, &work, &proved));
    if (effort == PROOF_RATIONED) oracle->proof_credit -= work;
    if (proved) {
        oracle->last_proof = work;
        *finding = FINDING_INFEASIBLE;
    }
    return POLLARD_OK;
}

static pollard_code decide_afresh(Oracle *oracle, ProofEffort effort, Finding *finding) {
    Submodel submodel;
    pollard_code code = submodel_create(&submodel, oracle->subset, SHAPE_PLAIN, oracle->limits);
    if (code == POLLARD_OK) code = try_search(oracle, &submodel, finding);
    const bool in_doubt = *finding == FINDING_UNKNOWN || *finding == FINDING_LOCALLY_INFEASIBLE;
    if (code == POLLARD_OK && in_doubt) code = try_proof(oracle, &submodel, effort, finding);
    submodel_destroy(&submodel);
    return code;
}

pollard_code oracle_decide(Oracle *oracle, ProofEffort effort, Finding *finding) {
    *finding = FINDING_UNKNOWN;
    if (oracle->solver) TRY(decide_hot(oracle, finding));
    const pollard_code code = *finding == FINDING_UNKNOWN ? decide_afresh(oracle, effort, finding) : POLLARD_OK;
    return code == POLLARD_ERROR_STOPPED ? POLLARD_OK : code;
}
