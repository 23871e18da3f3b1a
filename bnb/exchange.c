#include "bnb/exchange.h"

#include "base/error.h"

enum {
    LONGEST_SHARED_CONFLICT = 20,
    MOST_NODES_PER_MOVE = 16 /* to one worker in one exchange */
};

pollard_code exchange_create(Exchange *exchange, const Model *model, int count) {
    *exchange = (Exchange){.count = count};
    exchange->workers = ARENA_NEW(&exchange->arena, Worker *, count);
    exchange->conflicts_sent = ARENA_NEW(&exchange->arena, long, count);
    return exchange->arena.failed ? fail_memory() : history_create(&exchange->agreed, model->variables);
}

void exchange_destroy(Exchange *exchange) {
    history_destroy(&exchange->agreed);
    arena_free(&exchange->arena);
}

static void share_best_point(const Exchange *exchange) {
    const Incumbent *best = exchange->workers[0]->incumbent;
    for (int w = 1; w < exchange->count; w++) {
        if (exchange->workers[w]->incumbent->value < best->value) best = exchange->workers[w]->incumbent;
    }
    for (int w = 0; w < exchange->count; w++) {
        incumbent_adopt(exchange->workers[w]->incumbent, best);
        worker_update_cutoff(exchange->workers[w]);
    }
}

static void copy_root_box(Domain *to, const Domain *from) {
    to->exhausted = to->exhausted || from->exhausted;
    for (int j = 0; j < from->model->variables; j++) {
        domain_tighten_root(to, (BoundChange){j, false, from->root_lower[j]});
        domain_tighten_root(to, (BoundChange){j, true, from->root_upper[j]});
    }
}

static void share_root_box(const Exchange *exchange) {
    Domain *first = &exchange->workers[0]->domain;
    for (int w = 1; w < exchange->count; w++) copy_root_box(first, &exchange->workers[w]->domain);
    for (int w = 1; w < exchange->count; w++) copy_root_box(&exchange->workers[w]->domain, first);
}

static void share_history(Exchange *exchange) {
    History *first = &exchange->workers[0]->history;
    for (int w = 1; w < exchange->count; w++)
        history_add_news(first, &exchange->workers[w]->history, &exchange->agreed);
    for (int w = 1; w < exchange->count; w++) history_copy(&exchange->workers[w]->history, first);
    history_copy(&exchange->agreed, first);
}

/* Copies out the short conflicts that are new since the last exchange, and counts them. */
static int collect_conflicts(Exchange *exchange) {
    int letters = 0;
    int bounds = 0;
    for (int w = 0; w < exchange->count; w++) {
        const Conflicts *pool = &exchange->workers[w]->domain.conflicts;
        const long news = pool->learnt - exchange->conflicts_sent[w];
        for (int k = news < pool->count ? pool->count - (int)news : 0; k < pool->count; k++) {
            const Conflict conflict = pool->conflicts[k];
            if (conflict.count > LONGEST_SHARED_CONFLICT) continue;
            if (!ARENA_RESERVE(&exchange->arena, exchange->letters, exchange->letter_capacity, letters + 1) ||
                !ARENA_RESERVE(&exchange->arena, exchange->bounds, exchange->bound_capacity, bounds + conflict.count)) {
                return letters;
            }
            exchange->letters[letters++] = (Letter){w, bounds, conflict.count};
            for (int b = 0; b < conflict.count; b++) exchange->bounds[bounds++] = pool->bounds[conflict.first + b];
        }
    }
    return letters;
}

static void share_conflicts(Exchange *exchange) {
    const int letters = collect_conflicts(exchange);
    for (int w = 0; w < exchange->count; w++) {
        Conflicts *pool = &exchange->workers[w]->domain.conflicts;
        for (int k = 0; k < letters; k++) {
            const Letter letter = exchange->letters[k];
            if (letter.author != w) conflicts_add(pool, exchange->bounds + letter.first, letter.count);
        }
        exchange->conflicts_sent[w] = pool->learnt;
    }
}

static double best_queued_value(const Worker *worker) {
    const Queue *queue = &worker->queue;
    return queue->count > 0 ? queue->nodes[queue_first(queue, BY_VALUE)].value : INFINITY;
}

/* The node goes as its list of bound changes, without its warm start. */
static void move_node(Worker *from, Worker *to, TreeNode node) {
    TreeNode moved = node;
    moved.path = ROOT_PATH;
    moved.start = NO_START;
    moved.parent_id = NO_ID;
    for (Path link = node.path; link != ROOT_PATH; link = from->paths.links[link].previous) {
        moved.path = path_extend(&to->paths, moved.path, from->paths.links[link].change);
    }
    queue_push(&to->queue, &moved);
    worker_release(from, &node);
}

/* Hands over every second of the donor's best nodes, as long as they beat all that the receiver had. */
static void even_out(Worker *donor, Worker *receiver) {
    const double receivers_best = best_queued_value(receiver);
    TreeNode kept[MOST_NODES_PER_MOVE];
    int count = 0;
    while (count < MOST_NODES_PER_MOVE && donor->queue.count >= 2) {
        kept[count++] = queue_take(&donor->queue, queue_first(&donor->queue, BY_VALUE));
        if (best_queued_value(donor) >= receivers_best) break;
        move_node(donor, receiver, queue_take(&donor->queue, queue_first(&donor->queue, BY_VALUE)));
    }
    for (int k = 0; k < count; k++) queue_push(&donor->queue, &kept[k]);
}

static void share_nodes(const Exchange *exchange) {
    for (int w = 0; w < exchange->count; w++) worker_shorten_dive(exchange->workers[w]);
    for (int w = 0; w < exchange->count; w++) {
        Worker *donor = NULL;
        for (int other = 0; other < exchange->count; other++) {
            Worker *candidate = exchange->workers[other];
            if (other == w || candidate->queue.count < 2) continue;
            if (!donor || best_queued_value(candidate) < best_queued_value(donor)) donor = candidate;
        }
        if (donor && !exchange->workers[w]->is_short_of_memory) even_out(donor, exchange->workers[w]);
    }
}

pollard_code exchange_run(Exchange *exchange) {
    share_best_point(exchange);
    share_root_box(exchange);
    share_history(exchange);
    share_conflicts(exchange);
    share_nodes(exchange);
    for (int w = 0; w < exchange->count; w++) {
        if (worker_lacked_memory(exchange->workers[w])) return fail_memory();
    }
    return exchange->arena.failed ? fail_memory() : POLLARD_OK;
}
