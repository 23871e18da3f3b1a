/* The worker's life cycle, and the order in which it takes up nodes. */
#include "bnb/worker.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/heuristic_calls.h"
#include "bnb/reduced_costs.h"
#include "bnb/visit.h"

static const size_t WARM_START_BYTES = (size_t)192 << 20U;
/* A plunge goes on while the next node lies within this share of the way from the best open node to the cutoff. */
static const double PLUNGE_REACH = 0.5;
/* One plunge in this many starts at the node with the best value, the others at the best estimate. */
enum { BEST_VALUE_PERIOD = 4 };
/* Without a feasible point a plunge ends after this many nodes per integer variable. */
enum { BLIND_PLUNGE_NODES = 2 };

pollard_code worker_create(Worker *worker, const Tree *tree, Limits *limits, Incumbent *incumbent) {
    *worker = (Worker){.tree = tree,
                       .limits = limits,
                       .incumbent = incumbent,
                       .starts = starts_with_budget(WARM_START_BYTES),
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
    TRY(domain_create(&worker->domain, model, tree->options, &worker->paths));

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
    domain_destroy(&worker->domain);
    history_destroy(&worker->history);
    queue_destroy(&worker->queue);
    starts_destroy(&worker->starts);
    paths_destroy(&worker->paths);
    arena_free(&worker->arena);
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

bool worker_can_prune(const Worker *worker, const TreeNode *node) {
    return node->bound >= worker->cutoff || (!worker->tree->convex && node->value >= worker->cutoff);
}

void worker_close(Worker *worker, const TreeNode *node) {
    worker->closed_bound = smaller(worker->closed_bound, node->bound);
}

static void release(Worker *worker, const TreeNode *node) {
    path_release(&worker->paths, node->path);
    start_release(&worker->starts, node->start);
}

void worker_update_cutoff(Worker *worker) {
    const double cutoff = tree_cutoff(worker->tree, worker->incumbent->value);
    if (cutoff >= worker->cutoff) return;
    worker->cutoff = cutoff;
    domain_set_cutoff(&worker->domain, cutoff);
    reduced_costs_tighten_root(worker);
    for (int slot = worker->queue.count - 1; slot >= 0; slot--) {
        if (!worker_can_prune(worker, &worker->queue.nodes[slot])) continue;
        const TreeNode node = queue_take(&worker->queue, slot);
        worker_close(worker, &node);
        release(worker, &node);
    }
}

pollard_code worker_offer(Worker *worker, const double *x, const double *y, const char *source, double *value) {
    TRY(incumbent_offer(worker->incumbent, x, y, source, value));
    worker_update_cutoff(worker);
    return POLLARD_OK;
}

static bool plunge_goes_on(const Worker *worker) {
    if (worker->dive_count == 0) return false;
    const Queue *queue = &worker->queue;
    const TreeNode *next = &worker->dive[worker->dive_count - 1];
    if (worker->cutoff == INFINITY)
        return worker->plunge_nodes <= (long)BLIND_PLUNGE_NODES * worker->tree->integer_count;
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

static bool out_of_memory(const Worker *worker) {
    return worker->arena.failed || worker->paths.arena.failed || worker->queue.arena.failed ||
           worker->domain.arena.failed;
}

pollard_code worker_step(Worker *worker) {
    TreeNode node = take_next(worker);
    pollard_code code = POLLARD_OK;
    if (worker_can_prune(worker, &node)) {
        worker_close(worker, &node);
    } else {
        code = visit_node(worker, &node);
    }
    release(worker, &node);
    return code == POLLARD_OK && out_of_memory(worker) ? fail_memory() : code;
}

double worker_bound(const Worker *worker) {
    double bound = worker->closed_bound;
    for (int k = 0; k < worker->queue.count; k++) bound = smaller(bound, worker->queue.nodes[k].bound);
    for (int k = 0; k < worker->dive_count; k++) bound = smaller(bound, worker->dive[k].bound);
    return smaller(tree_round_bound(worker->tree, bound), worker->incumbent->value);
}
