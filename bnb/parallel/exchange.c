#include "bnb/parallel/exchange.h"

#include "base/error.h"
#include "base/numeric.h"

/* Computing the bound reads every open node, so it may read this many for each node solved. */
enum { BOUND_READS_PER_NODE = 64 };
enum { FEW_NODES = 4, MANY_NODES = 16 };

pollard_code exchange_create(Exchange *exchange, Worker *worker) {
    const int variables = worker->tree->model->variables;
    *exchange = (Exchange){.worker = worker,
                           .best_value = worker->incumbent->value,
                           .first_node = worker->counts.nodes,
                           .first_statistics = *pollard_solver_statistics(worker->solver),
                           .bound = worker_bound(worker),
                           .bound_counted = worker->counts.nodes};
    exchange->root_bounds = ARENA_NEW(&exchange->arena, double, 2 * (size_t)variables);
    if (exchange->arena.failed) return fail_memory();
    for (int side = 0; side < 2 * variables; side++)
        exchange->root_bounds[side] = domain_root_bound(&worker->domain, side).value;
    TRY(history_create(&exchange->history, variables));
    history_copy(&exchange->history, &worker->history);
    return POLLARD_OK;
}

void exchange_destroy(Exchange *exchange) {
    history_destroy(&exchange->history);
    parcel_destroy(&exchange->report);
    arena_free(&exchange->arena);
}

bool exchange_allows_step(const Exchange *exchange) {
    const Worker *worker = exchange->worker;
    return worker_open_nodes(worker) > 0 && !worker->unbounded && worker->limits->reached == POLLARD_LIMIT_NONE &&
           worker->counts.nodes - exchange->first_node < exchange->orders.node_allowance;
}

/* What the worker has observed since its last report stays on top of the hub's sum. */
static void take_record(Exchange *exchange, const NumberedRecord *sum) {
    Record *known = history_record(&exchange->history, sum->number);
    Record *own = history_record(&exchange->worker->history, sum->number);
    Record merged = sum->record;
    record_add_news(&merged, own, known);
    *own = merged;
    *known = sum->record;
}

static void take_node(Exchange *exchange, Item item) {
    Worker *worker = exchange->worker;
    const TreeNode node = item_node(item, &worker->paths);
    exchange->bound = smaller(exchange->bound, node.bound);
    queue_push(&worker->queue, &node);
}

static void take_item(Exchange *exchange, Item item) {
    Worker *worker = exchange->worker;
    const BoundChange *bounds = item.contents;
    switch (item.kind) {
    case ITEM_POINT:
        item_offer_point(item, worker->incumbent);
        exchange->best_value = smaller(exchange->best_value, item_point_value(item));
        worker_update_cutoff(worker);
        break;
    case ITEM_ROOT_BOUND:
        domain_tighten_root(&worker->domain, *bounds);
        exchange->root_bounds[side_of(*bounds)] = bounds->value;
        break;
    case ITEM_RECORD: take_record(exchange, item.contents); break;
    case ITEM_CONFLICT: conflicts_add(&worker->domain.conflicts, bounds, item.size / (int)sizeof *bounds); break;
    case ITEM_NODE: take_node(exchange, item); break;
    case ITEM_REPLY: exchange->orders = *(const Reply *)item.contents; break;
    default: break;
    }
}

static void take_reply(Exchange *exchange, const Parcel *reply) {
    Domain *domain = &exchange->worker->domain;
    const long learnt = domain->conflicts.learnt;
    for (Item item = {0}; parcel_next(reply, &item);) take_item(exchange, item);
    domain->conflicts.learnt = learnt; /* the others' conflicts count where they were learnt */
    domain->exhausted = domain->exhausted || exchange->orders.root_is_empty;
}

/* The worker's new conflicts are the last of its pool only until it takes in the others'. */
static void give_conflicts(Exchange *exchange) {
    const Conflicts *pool = &exchange->worker->domain.conflicts;
    const long news = pool->learnt - exchange->conflicts;
    for (int k = news < pool->count ? pool->count - (int)news : 0; k < pool->count; k++) {
        const Conflict conflict = pool->conflicts[k];
        if (conflict.count > LONGEST_SHARED_CONFLICT) continue;
        parcel_add(&exchange->report, ITEM_CONFLICT, pool->bounds + conflict.first,
                   (size_t)conflict.count * sizeof(BoundChange));
    }
    exchange->conflicts = pool->learnt;
}

static void give_point(Exchange *exchange) {
    const Incumbent *incumbent = exchange->worker->incumbent;
    if (incumbent->value >= exchange->best_value) return;
    parcel_add_point(&exchange->report, incumbent);
    exchange->best_value = incumbent->value;
}

static void give_root_bounds(Exchange *exchange) {
    const Domain *domain = &exchange->worker->domain;
    for (int side = 0; side < 2 * domain->model->variables; side++) {
        const BoundChange bound = domain_root_bound(domain, side);
        if (bound.value == exchange->root_bounds[side]) continue;
        parcel_add(&exchange->report, ITEM_ROOT_BOUND, &bound, sizeof bound);
        exchange->root_bounds[side] = bound.value;
    }
}

static void give_records(Exchange *exchange) {
    for (int number = 0; number < history_records(&exchange->history); number++) {
        Record *known = history_record(&exchange->history, number);
        const Record *own = history_record(&exchange->worker->history, number);
        if (own->gains == known->gains && own->children == known->children) continue;
        NumberedRecord news = {.number = number};
        record_add_news(&news.record, own, known);
        parcel_add(&exchange->report, ITEM_RECORD, &news, sizeof news);
        *known = *own;
    }
}

static double best_queued_value(const Queue *queue) {
    return queue->count > 0 ? queue->nodes[queue_first(queue, BY_VALUE)].value : INFINITY;
}

/* Gives every second of the best nodes, so that both sides have good ones. */
static void give_nodes(Exchange *exchange) {
    Worker *worker = exchange->worker;
    Queue *queue = &worker->queue;
    const int needed = exchange->orders.nodes_needed;
    if (queue->count < MANY_NODES && needed > 0) worker_shorten_dive(worker);
    TreeNode kept[MOST_NODES_PER_PARCEL];
    int kept_count = 0;
    for (int given = 0; given < MOST_NODES_PER_PARCEL && queue->count > 0; given++) {
        const bool keeps_plunge_instead = given == 0 && queue->count == 1 && worker->dive_count > 0;
        if (!keeps_plunge_instead) kept[kept_count++] = queue_take(queue, queue_first(queue, BY_VALUE));
        if (queue->count == 0 || (given >= needed && best_queued_value(queue) >= exchange->orders.value_wanted)) break;
        const TreeNode node = queue_take(queue, queue_first(queue, BY_VALUE));
        parcel_add_node(&exchange->report, &worker->paths, &node);
        worker_release(worker, &node);
    }
    for (int k = 0; k < kept_count; k++) queue_push(queue, &kept[k]);
}

static void give_totals(Exchange *exchange) {
    const Worker *worker = exchange->worker;
    const Conflicts *conflicts = &worker->domain.conflicts;
    Totals totals = {worker->counts, conflicts->learnt, conflicts->cutoffs, conflicts->tightenings,
                     *pollard_solver_statistics(worker->solver)};
    statistics_subtract(&totals.statistics, &exchange->first_statistics);
    parcel_add(&exchange->report, ITEM_TOTALS, &totals, sizeof totals);
}

/* A worker that is short of memory goes depth first, and wants no better nodes. */
static void rate_nodes(Worker *worker, Report *report) {
    Queue *queue = &worker->queue;
    TreeNode best[MANY_NODES];
    int count = 0;
    while (count < MANY_NODES && queue->count > 0) best[count++] = queue_take(queue, queue_first(queue, BY_VALUE));
    report->few_value = count >= FEW_NODES ? best[FEW_NODES - 1].value : INFINITY;
    report->many_value = count == MANY_NODES ? best[MANY_NODES - 1].value : INFINITY;
    if (worker->is_short_of_memory) report->few_value = -INFINITY;
    for (int k = 0; k < count; k++) queue_push(queue, &best[k]);
}

static void give_standing(Exchange *exchange) {
    const Worker *worker = exchange->worker;
    const long open_nodes = worker_open_nodes(worker);
    if (exchange->orders.stop ||
        open_nodes <= BOUND_READS_PER_NODE * (worker->counts.nodes - exchange->bound_counted)) {
        exchange->bound = worker_bound(worker);
        exchange->bound_counted = worker->counts.nodes;
    }
    Report report = {.nodes = worker->counts.nodes - exchange->first_node,
                     .open_nodes = open_nodes,
                     .bound = exchange->bound,
                     .limit = worker->limits->reached,
                     .unbounded = worker->unbounded,
                     .root_is_empty = worker->domain.exhausted,
                     .waits = !exchange_allows_step(exchange)};
    rate_nodes(exchange->worker, &report);
    parcel_add(&exchange->report, ITEM_REPORT, &report, sizeof report);
}

pollard_code exchange_turn(Exchange *exchange, const Parcel *reply) {
    parcel_clear(&exchange->report);
    give_conflicts(exchange);
    if (reply) take_reply(exchange, reply);
    give_point(exchange);
    give_root_bounds(exchange);
    give_records(exchange);
    if (exchange->orders.stop) {
        give_totals(exchange);
    } else if (reply) {
        give_nodes(exchange);
    }
    give_standing(exchange);
    return exchange->report.arena.failed || worker_lacked_memory(exchange->worker) ? fail_memory() : POLLARD_OK;
}
