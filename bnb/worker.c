/* The worker's life cycle, and the order in which it takes up nodes. */
#include "bnb/worker.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/heuristic_calls.h"
#include "bnb/reduced_costs.h"
#include "bnb/visit.h"

static const double MEGABYTE = 1 << 20;
/* Warm starts may take this many bytes over all workers, and this share of the memory limit. */
static const double WARM_START_BYTES = 160 << 20, WARM_START_SHARE = 0.4;
/* From this share of the memory limit on, the search drops its warm starts and goes depth first. */
static const double SHORT_MEMORY_SHARE = 0.8;
/* The pools of nodes and paths hold at most this many times the bytes that they have had in use. */
static const double POOL_SLACK = 1.5;
/* After a leaf, a plunge backtracks if the next node lies within this share of the way from the best open node to the
 * cutoff. */
static const double PLUNGE_REACH = 0.5;
/* It also does so for this share of the nodes since the last better point, up to a limit: if that point is optimal the
 * order does not change the tree, and a neighbour is cheaper to solve. */
static const double STALE_SHARE = 0.05, LONGEST_FREE_PLUNGE = 500;
/* One plunge in this many starts at the node with the best value, the others at the best estimate. */
enum { BEST_VALUE_PERIOD = 4 };
/* Without a feasible point a plunge ends after this many nodes per integer variable. */
enum { BLIND_PLUNGE_NODES = 2 };

/* One worker's part of the memory limit, in bytes. */
static double memory_allowance(const Tree *tree) {
    return tree->options->memory_limit * MEGABYTE / tree->workers;
}

pollard_code worker_create(Worker *worker, const Tree *tree, Limits *limits, Incumbent *incumbent) {
    *worker = (Worker){.tree = tree,
                       .limits = limits,
                       .incumbent = incumbent,
                       .starts = starts_with_budget((size_t)smaller(WARM_START_BYTES / tree->workers,
                                                                    WARM_START_SHARE * memory_allowance(tree))),
                       .root_start = NO_START,
                       .solved_id = NO_ID,
                       .cutoff = INFINITY,
                       .closed_bound = INFINITY};
    const Model *model = tree->model;
    Arena *arena = &worker->arena;
    worker->root_index = ARENA_NEW(arena, int, model->variables);
    worker->root_value = ARENA_NEW(arena, double, model->variables);
    worker->x = ARENA_NEW(arena, double, model->variables);
    worker->fixed_lower = ARENA_NEW(arena, double, model->variables);
    worker->fixed_upper = ARENA_NEW(arena, double, model->variables);
    worker->candidates = ARENA_NEW(arena, Candidate, tree->integer_count);
    ARENA_RESERVE(arena, worker->dive, worker->dive_capacity, 1);
    if (arena->failed || !paths_create(&worker->paths)) return fail_memory();
    TRY(history_create(&worker->history, model->variables));
    TRY(free_rounding_create(&worker->rounding, model));
    TRY(domain_create(&worker->domain, model, tree->options, limits, &worker->paths));
    TRY(learner_create(&worker->learner, &worker->domain, tree->options, tree->witness));

    Options solver_options = *tree->options;
    solver_options.propagate = false; /* the domain does that */
    TRY(pollard_solver_create(model, &solver_options, &worker->solver));
    TRY(worker_create_heuristics(worker));
    worker_update_cutoff(worker);
    return POLLARD_OK;
}

void worker_destroy(Worker *worker) {
    heuristics_free(worker->heuristics);
    pollard_solver_free(worker->solver);
    learner_destroy(&worker->learner);
    domain_destroy(&worker->domain);
    history_destroy(&worker->history);
    free_rounding_destroy(&worker->rounding);
    queue_destroy(&worker->queue);
    starts_destroy(&worker->starts);
    paths_destroy(&worker->paths);
    arena_free(&worker->arena);
}

bool worker_propagate(Worker *worker) {
    if (domain_propagate(&worker->domain)) return true;
    learn_from_empty_box(&worker->learner);
    return false;
}

void worker_push(Worker *worker, const TreeNode *node) {
    if (!ARENA_RESERVE(&worker->arena, worker->dive, worker->dive_capacity, worker->dive_count + 1)) return;
    worker->dive[worker->dive_count++] = *node;
}

void worker_add_root(Worker *worker, double bound) {
    const TreeNode root = {
        .bound = bound, .value = bound, .estimate = bound, .parent_id = NO_ID, .path = ROOT_PATH, .start = NO_START};
    worker_push(worker, &root);
}

pollard_code worker_solve_root(Worker *worker, const WarmStart *warm_start) {
    Domain *domain = &worker->domain;
    domain_update_box(domain);
    const NodeRequest request = {.lower = domain->box_lower,
                                 .upper = domain->box_upper,
                                 .implied_lower = domain->lower,
                                 .implied_upper = domain->upper,
                                 .cutoff = worker->cutoff,
                                 .warm_start = warm_start,
                                 .limits = worker->limits};
    worker->solved_id = NO_ID;
    return solver_solve(worker->solver, &request);
}

void worker_replant(Worker *worker) {
    const double bound = worker_bound(worker);
    while (worker_open_nodes(worker) > 0) {
        const TreeNode node = worker_take_any(worker);
        worker_release(worker, &node);
    }
    worker->plunge_nodes = 0;
    worker_add_root(worker, bound);
}

double worker_open_share(const Worker *worker) {
    double share = 0;
    for (int k = 0; k < worker->queue.count; k++) share += ldexp(1, -worker->queue.nodes[k].depth);
    for (int k = 0; k < worker->dive_count; k++) share += ldexp(1, -worker->dive[k].depth);
    return share;
}

bool worker_can_prune(const Worker *worker, const TreeNode *node) {
    return node->bound >= worker->cutoff || (!worker->tree->convex && node->value >= worker->cutoff);
}

void worker_close(Worker *worker, const TreeNode *node) {
    worker->closed_bound = smaller(worker->closed_bound, node->bound);
    Witness *witness = worker->tree->witness;
    if (witness_is_on_path(witness, &worker->domain, node->path)) {
        witness_check_bound(witness, node->bound, "the closing of a node");
    }
}

void worker_release(Worker *worker, const TreeNode *node) {
    path_release(&worker->paths, node->path);
    start_release(&worker->starts, node->start);
}

void worker_update_cutoff(Worker *worker) {
    const double cutoff =
        larger(tree_cutoff(worker->tree, worker->incumbent->value), witness_lowest_cutoff(worker->tree->witness));
    if (cutoff >= worker->cutoff) return;
    worker->cutoff = cutoff;
    worker->improved_at = worker->counts.nodes;
    domain_set_cutoff(&worker->domain, cutoff);
    reduced_costs_tighten_root(worker);
    for (int slot = worker->queue.count - 1; slot >= 0; slot--) {
        if (!worker_can_prune(worker, &worker->queue.nodes[slot])) continue;
        const TreeNode node = queue_take(&worker->queue, slot);
        worker_close(worker, &node);
        worker_release(worker, &node);
    }
}

pollard_code worker_offer(Worker *worker, const double *x, const double *y, const char *source, double *value) {
    TRY(incumbent_offer(worker->incumbent, x, y, source, value));
    worker_update_cutoff(worker);
    return POLLARD_OK;
}

void worker_shorten_dive(Worker *worker) {
    const int queued = worker->dive_count - 2;
    if (queued <= 0 || worker->is_short_of_memory) return;
    for (int k = 0; k < queued; k++) queue_push(&worker->queue, &worker->dive[k]);
    memmove(worker->dive, worker->dive + queued, 2 * sizeof *worker->dive);
    worker->dive_count = 2;
}

TreeNode worker_take_any(Worker *worker) {
    return worker->dive_count > 0 ? worker->dive[--worker->dive_count] : queue_take(&worker->queue, 0);
}

void counts_add(Counts *counts, const Counts *other) {
    counts->nodes += other->nodes;
    counts->node_pivots += other->node_pivots;
    counts->look_aheads += other->look_aheads;
    counts->look_ahead_pivots += other->look_ahead_pivots;
    counts->look_ahead_fixings += other->look_ahead_fixings;
    counts->reduced_cost_fixings += other->reduced_cost_fixings;
    counts->failed_leaves += other->failed_leaves;
    counts->local_leaves += other->local_leaves;
}

static bool plunge_goes_on(const Worker *worker) {
    if (worker->dive_count == 0) return false;
    const Queue *queue = &worker->queue;
    const TreeNode *next = &worker->dive[worker->dive_count - 1];
    if (worker->is_short_of_memory) return true;
    if (worker->cutoff == INFINITY)
        return worker->plunge_nodes <= (long)BLIND_PLUNGE_NODES * worker->tree->integer_count;
    if (next->parent_id == worker->counts.nodes - 1) return true; /* a child is the cheapest node to solve */
    const long stale_nodes = worker->counts.nodes - worker->improved_at;
    if ((double)worker->plunge_nodes < smaller(STALE_SHARE * (double)stale_nodes, LONGEST_FREE_PLUNGE)) return true;
    double best = worker->dive[0].value;
    if (queue->count > 0) best = smaller(best, queue->nodes[queue_first(queue, BY_VALUE)].value);
    return worker_can_prune(worker, next) || next->value <= best + PLUNGE_REACH * (worker->cutoff - best);
}

static TreeNode take_next(Worker *worker) {
    worker->plunge_nodes++;
    if (plunge_goes_on(worker)) return worker->dive[--worker->dive_count];
    if (worker_open_nodes(worker) == 1 && worker->dive_count == 1) return worker->dive[--worker->dive_count];
    while (worker->dive_count > 0) queue_push(&worker->queue, &worker->dive[--worker->dive_count]);
    if (worker->queue.arena.failed) return worker->dive[0]; /* any node will do: the search is about to end */
    worker->plunge_nodes = 0;
    const Order order = worker->plunges++ % BEST_VALUE_PERIOD == 0 ? BY_VALUE : BY_ESTIMATE;
    return queue_take(&worker->queue, queue_first(&worker->queue, order));
}

bool worker_lacked_memory(const Worker *worker) {
    return worker->arena.failed || worker->paths.arena.failed || worker->queue.arena.failed ||
           worker->domain.arena.failed || worker->domain.conflicts.arena.failed ||
           propagator_lacked_memory(worker->domain.propagator);
}

static double bytes_in_use(const Worker *worker) {
    const size_t per_node = sizeof(TreeNode) + ORDER_COUNT * (sizeof(HeapEntry) + sizeof(int));
    const size_t pools = (size_t)worker_open_nodes(worker) * per_node + (size_t)worker->paths.live * sizeof(PathLink);
    return POOL_SLACK * (double)pools + (double)(worker->starts.bytes + worker->starts.arena.bytes);
}

static void mind_memory(Worker *worker) {
    const double allowance = memory_allowance(worker->tree);
    worker->is_short_of_memory = bytes_in_use(worker) > SHORT_MEMORY_SHARE * allowance;
    if (!worker->is_short_of_memory) return;
    if (worker->starts.budget > 0) starts_drop_all(&worker->starts);
    if (bytes_in_use(worker) > allowance && !limits_reached(worker->limits)) {
        worker->limits->reached = POLLARD_LIMIT_MEMORY;
    }
}

pollard_code worker_step(Worker *worker) {
    TreeNode node = take_next(worker);
    pollard_code code = POLLARD_OK;
    if (worker_can_prune(worker, &node)) {
        worker_close(worker, &node);
    } else {
        code = visit_node(worker, &node);
    }
    worker_release(worker, &node);
    TRY(code);
    mind_memory(worker);
    return worker_lacked_memory(worker) ? fail_memory() : witness_verdict(worker->tree->witness);
}

double worker_bound(const Worker *worker) {
    double bound = worker->closed_bound;
    for (int k = 0; k < worker->queue.count; k++) bound = smaller(bound, worker->queue.nodes[k].bound);
    for (int k = 0; k < worker->dive_count; k++) bound = smaller(bound, worker->dive[k].bound);
    return smaller(tree_round_bound(worker->tree, bound), worker->incumbent->value);
}
