/* Each round separates the optimum of the NLP itself, adds the best cuts to the node solver and solves again from where
 * it stands. So the bound that is watched is the one that the tree will get. */
#include "bnb/cuts/cuts.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/cuts/separators.h"
#include "bnb/cuts/vertex_cuts.h"

static const int MOST_ROUNDS = 30;
static const int MOST_CUTS_PER_ROUND = 200;
/* The rounds end when this many in a row each gain less than this share of all that has been gained. */
static const int MOST_STALLS = 2;
static const double STALL_SHARE = 0.02;
/* The solves of all rounds may take this many pivots, and one more per row and variable. */
static const long BASE_PIVOTS = 2000;
static const long ITERATIONS_PER_SOLVE = 50;
/* A cut leaves once it has had this much slack in this many solves in a row. */
static const double SLACK = 1e-6;
static const int MOST_SLACK_SOLVES = 3;
/* The cuts stay only if they close this share of the gap. Rounds that have closed less than the second are stalls. */
static const double LEAST_GAIN = 0.15, PROMISING_GAIN = 0.03;

typedef struct {
    Arena arena;
    Solver *solver;
    const CutRequest *request;
    int first_cut; /* the solver's rows from here on are ours */
    Implications implications;
    VertexCuts vertex;
    Evaluator *evaluator;

    int *slack_solves; /* per cut */
    int *doomed;       /* scratch */
    int slack_capacity, doomed_capacity;
    int new_cuts;

    double first_bound, bound;
    int stalls;
    long pivots_left;
} Rounds;

static int cut_count(const Rounds *rounds) {
    return pollard_solver_rows(rounds->solver) - rounds->first_cut;
}

static bool can_separate(const NodeResult *result) {
    return result->x && result->y && result_is_solved(result);
}

static pollard_code solve_again(Rounds *rounds) {
    const CutRequest *request = rounds->request;
    const NodeRequest node = {.lower = request->enforced_lower,
                              .upper = request->enforced_upper,
                              .implied_lower = request->lower,
                              .implied_upper = request->upper,
                              .cutoff = request->cutoff,
                              .resume = true,
                              .iteration_limit = ITERATIONS_PER_SOLVE,
                              .limits = request->limits};
    return solver_solve(rounds->solver, &node);
}

/* Removes the cuts that have been slack for this many solves; 0 removes all. */
static pollard_code remove_cuts(Rounds *rounds, int solves) {
    int kept = 0;
    int doomed = 0;
    for (int k = 0; k < cut_count(rounds); k++) {
        if (rounds->slack_solves[k] >= solves) {
            rounds->doomed[doomed++] = rounds->first_cut + k;
        } else {
            rounds->slack_solves[kept++] = rounds->slack_solves[k];
        }
    }
    return pollard_solver_remove_rows(rounds->solver, doomed, rounds->doomed);
}

static pollard_code add_cuts(Rounds *rounds, const CutPool *pool) {
    const size_t total = (size_t)cut_count(rounds) + (size_t)pool->count;
    if (!ARENA_RESERVE(&rounds->arena, rounds->slack_solves, rounds->slack_capacity, total) ||
        !ARENA_RESERVE(&rounds->arena, rounds->doomed, rounds->doomed_capacity, total)) {
        return fail_memory();
    }
    for (int k = 0; k < pool->count; k++) {
        const SparseRow row = pool_row(pool, k);
        rounds->slack_solves[cut_count(rounds)] = 0;
        TRY(pollard_solver_add_row(rounds->solver, row.count, row.index, row.value, -INFINITY, pool->cuts[k].upper));
    }
    return POLLARD_OK;
}

static pollard_code fill_pool(Rounds *rounds, CutPool *pool, const bool *working_set) {
    separate_implied_bounds(pool, &rounds->implications);
    separate_perspectives(pool, &rounds->implications, rounds->evaluator);
    separate_roundings(pool, &rounds->implications);
    if (working_set) TRY(vertex_cuts_separate(&rounds->vertex, pool, working_set));
    pool_select(pool, MOST_CUTS_PER_ROUND);
    return pool->arena.failed ? fail_memory() : POLLARD_OK;
}

/* Separates the solver's point and changes its rows; rounds->new_cuts says how many were added. */
static pollard_code separate(Rounds *rounds) {
    Relaxation relaxation;
    CutPool pool = {.relaxation = &relaxation, .request = rounds->request};
    Problem *problem = solver_problem(rounds->solver);
    bool *working_set = ARENA_NEW(&pool.arena, bool, (size_t)problem->variables + (size_t)problem->rows);
    if (working_set && !solver_working_set(rounds->solver, working_set)) working_set = NULL;
    pollard_code code = relaxation_create(&relaxation, problem, solver_result(rounds->solver)->x,
                                          rounds->implications.lower, rounds->implications.upper);
    if (code == POLLARD_OK) code = fill_pool(rounds, &pool, working_set);
    if (code == POLLARD_OK && pool.count > 0) code = remove_cuts(rounds, MOST_SLACK_SOLVES);
    if (code == POLLARD_OK && pool.count > 0) code = add_cuts(rounds, &pool);
    rounds->new_cuts = pool.count;
    arena_free(&pool.arena);
    relaxation_destroy(&relaxation);
    return code;
}

static bool have_closed(const Rounds *rounds, double share) {
    const double gap = larger(rounds->request->target - rounds->first_bound, 0);
    return rounds->bound - rounds->first_bound > share * gap + rounds->request->options->absolute_gap;
}

static void take_stock(Rounds *rounds, const NodeResult *result) {
    const Problem *problem = solver_problem(rounds->solver);
    for (int k = 0; k < cut_count(rounds); k++) {
        const int i = rounds->first_cut + k;
        const double slack = problem->row_upper[i] - sparse_dot(sparse_row(&problem->jacobian, i), result->x);
        rounds->slack_solves[k] = slack > SLACK ? rounds->slack_solves[k] + 1 : 0;
    }
    const double gain = result->objective - rounds->bound;
    rounds->bound = result->objective;
    const bool stalled =
        !have_closed(rounds, PROMISING_GAIN) || gain <= STALL_SHARE * (rounds->bound - rounds->first_bound);
    rounds->stalls = stalled ? rounds->stalls + 1 : 0;
    rounds->pivots_left -= result->pivots;
}

static pollard_code run_rounds(Rounds *rounds, int *count) {
    const CutRequest *request = rounds->request;
    while (*count < MOST_ROUNDS && rounds->stalls < MOST_STALLS && rounds->pivots_left > 0 &&
           !limits_reached(request->limits)) {
        TRY(separate(rounds));
        if (rounds->new_cuts == 0) break;
        ++*count;
        TRY(solve_again(rounds));
        const NodeResult *result = solver_result(rounds->solver);
        if (result->status == POLLARD_INFEASIBLE || result->status == POLLARD_CUTOFF) return POLLARD_OK;
        if (!can_separate(result)) {
            /* Cuts that the solver cannot cope with would harm every node. */
            for (int k = 1; k <= rounds->new_cuts; k++) rounds->slack_solves[cut_count(rounds) - k] = 1;
            break;
        }
        take_stock(rounds, result);
    }
    TRY(remove_cuts(rounds, have_closed(rounds, LEAST_GAIN) ? 1 : 0));
    const double sense = solver_problem(rounds->solver)->model->sense;
    if (cut_count(rounds) > 0) {
        log_line(request->options, LOG_NORMAL, "Cuts: %d kept after %d rounds, relaxation from %.8g to %.8g",
                 cut_count(rounds), *count, sense * rounds->first_bound, sense * rounds->bound);
    }
    return POLLARD_OK;
}

pollard_code cuts_strengthen_root(Solver *solver, const CutRequest *request, CutResult *result) {
    *result = (CutResult){0};
    const Model *model = solver_problem(solver)->model;
    if (!request->options->cuts || model->has_callbacks || !can_separate(solver_result(solver))) return POLLARD_OK;
    Rounds rounds = {.solver = solver,
                     .request = request,
                     .first_cut = pollard_solver_rows(solver),
                     .first_bound = solver_result(solver)->objective,
                     .bound = solver_result(solver)->objective,
                     .pivots_left = BASE_PIVOTS + model->rows + model->variables};
    pollard_code code = implications_create(&rounds.implications, model, request->lower, request->upper,
                                            request->options, request->limits);
    if (code == POLLARD_OK) code = evaluator_create(model, &rounds.evaluator);
    if (code == POLLARD_OK) code = run_rounds(&rounds, &result->rounds);
    result->added = cut_count(&rounds);
    evaluator_free(rounds.evaluator);
    vertex_cuts_destroy(&rounds.vertex);
    implications_destroy(&rounds.implications);
    arena_free(&rounds.arena);
    return code;
}
