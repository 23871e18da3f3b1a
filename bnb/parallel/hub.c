#include "bnb/parallel/hub.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"

#include <string.h>

enum {
    KEPT_CONFLICTS = 512, /* a seat that is further behind misses the older ones */
    NODES_PER_IDLE_SEAT = 4
};

typedef struct {
    Report report; /* the last one, with the nodes that it has been sent since */
    bool is_unanswered;
    bool has_given; /* nodes, in its last report */
    Totals *totals; /* once it has left */
    long node_allowance;
    long version, conflicts; /* the hub's at its last reply */
} Seat;

typedef struct {
    int author, count;
    BoundChange bounds[LONGEST_SHARED_CONFLICT];
} SharedConflict;

struct Hub {
    Arena arena;
    const Tree *tree;
    Seat *seats;
    int seat_count, leader_seat;
    int idle_seats, waiting_seats, empty_seats; /* without nodes; unable to go on; left for good */

    /* The version counts the reports. All that is shared carries the one at which it last changed. */
    long version;
    Parcel point;
    double best_value;
    long point_version;
    BoundChange *root_bounds; /* by side */
    long *root_versions;
    bool root_is_empty;
    History history;
    long *record_versions;
    SharedConflict *conflicts; /* a ring */
    long conflict_count;

    Paths paths;
    Queue pool;
    double closed_bound;

    long earlier_nodes, node_budget; /* the budget is what no seat has been allowed yet */
    bool stops;
    pollard_limit limit;
    long bytes, subtrees; /* in both directions; handed out */
};

static pollard_code check_memory(const Hub *hub) {
    const bool failed =
        hub->arena.failed || hub->point.arena.failed || hub->paths.arena.failed || hub->pool.arena.failed;
    return failed ? fail_memory() : POLLARD_OK;
}

static void take_node(Hub *hub, Item item) {
    const TreeNode node = item_node(item, &hub->paths);
    queue_push(&hub->pool, &node);
}

static pollard_code take_over_nodes(Hub *hub, Worker *leader) {
    Parcel parcel = {0};
    while (worker_open_nodes(leader) > 0) {
        const TreeNode node = worker_take_any(leader);
        parcel_add_node(&parcel, &leader->paths, &node);
        worker_release(leader, &node);
    }
    for (Item item = {0}; parcel_next(&parcel, &item);) take_node(hub, item);
    const bool failed = parcel.arena.failed;
    parcel_destroy(&parcel);
    hub->closed_bound = worker_bound(leader);
    return failed ? fail_memory() : POLLARD_OK;
}

static pollard_code learn_from_leader(Hub *hub, Worker *leader) {
    const int variables = hub->tree->model->variables;
    TRY(history_create(&hub->history, variables));
    history_copy(&hub->history, &leader->history);
    hub->seats = ARENA_NEW(&hub->arena, Seat, hub->seat_count);
    hub->root_bounds = ARENA_NEW(&hub->arena, BoundChange, 2 * (size_t)variables);
    hub->root_versions = ARENA_NEW(&hub->arena, long, 2 * (size_t)variables);
    hub->record_versions = ARENA_NEW(&hub->arena, long, history_records(&hub->history));
    hub->conflicts = ARENA_NEW(&hub->arena, SharedConflict, KEPT_CONFLICTS);
    if (hub->arena.failed || !paths_create(&hub->paths)) return fail_memory();

    if (hub->best_value < INFINITY) parcel_add_point(&hub->point, leader->incumbent);
    for (int side = 0; side < 2 * variables; side++) hub->root_bounds[side] = domain_root_bound(&leader->domain, side);
    for (int s = 0; s < hub->seat_count; s++) {
        const double bound = s == hub->leader_seat ? worker_bound(leader) : INFINITY;
        hub->seats[s] =
            (Seat){.report = {.bound = bound, .few_value = INFINITY, .many_value = INFINITY}, .version = -1};
    }
    if (hub->leader_seat == NO_SEAT) TRY(take_over_nodes(hub, leader));
    return check_memory(hub);
}

pollard_code hub_create(Worker *leader, int leader_seat, int seats, long node_budget, Hub **hub) {
    Arena arena = {0};
    *hub = ARENA_NEW(&arena, Hub, 1);
    if (!*hub) return fail_memory();
    **hub = (Hub){.arena = arena,
                  .tree = leader->tree,
                  .seat_count = seats,
                  .leader_seat = leader_seat,
                  .idle_seats = seats,
                  .best_value = leader->incumbent->value,
                  .closed_bound = INFINITY,
                  .earlier_nodes = leader->counts.nodes,
                  .node_budget = node_budget};
    return learn_from_leader(*hub, leader);
}

void hub_free(Hub *hub) {
    if (!hub) return;
    queue_destroy(&hub->pool);
    paths_destroy(&hub->paths);
    history_destroy(&hub->history);
    parcel_destroy(&hub->point);
    Arena arena = hub->arena; /* it must outlive its own block */
    arena_free(&arena);
}

void hub_stop(Hub *hub, pollard_limit limit) {
    hub->stops = true;
    if (hub->limit == POLLARD_LIMIT_NONE) hub->limit = limit;
}

static void take_point(Hub *hub, Item item) {
    if (item_point_value(item) >= hub->best_value) return;
    hub->best_value = item_point_value(item);
    hub->point_version = hub->version;
    parcel_clear(&hub->point);
    parcel_add(&hub->point, ITEM_POINT, item.contents, (size_t)item.size);

    const double cutoff = tree_cutoff(hub->tree, hub->best_value);
    for (int slot = hub->pool.count - 1; slot >= 0; slot--) {
        if (hub->pool.nodes[slot].bound < cutoff) continue;
        const TreeNode node = queue_take(&hub->pool, slot);
        hub->closed_bound = smaller(hub->closed_bound, node.bound);
        path_release(&hub->paths, node.path);
    }
}

static void take_root_bound(Hub *hub, BoundChange bound) {
    BoundChange *known = &hub->root_bounds[side_of(bound)];
    if (bound.is_upper ? bound.value >= known->value : bound.value <= known->value) return;
    *known = bound;
    hub->root_versions[side_of(bound)] = hub->version;
}

static void take_record(Hub *hub, const NumberedRecord *news) {
    record_add_news(history_record(&hub->history, news->number), &news->record, &(Record){0});
    hub->record_versions[news->number] = hub->version;
}

static void take_conflict(Hub *hub, int author, Item item) {
    SharedConflict *conflict = &hub->conflicts[hub->conflict_count++ % KEPT_CONFLICTS];
    conflict->author = author;
    conflict->count = item.size / (int)sizeof(BoundChange);
    memcpy(conflict->bounds, item.contents, (size_t)item.size);
}

static void take_standing(Hub *hub, Seat *seat, const Report *report) {
    hub->idle_seats += (report->open_nodes == 0) - (seat->report.open_nodes == 0);
    seat->report = *report;
    hub->root_is_empty = hub->root_is_empty || report->root_is_empty;
    if (report->limit != POLLARD_LIMIT_NONE || report->unbounded) hub_stop(hub, report->limit);
    if (seat->totals) {
        hub->empty_seats++;
        return;
    }
    seat->is_unanswered = true;
    if (!report->waits) return;
    hub->waiting_seats++;
    hub->node_budget += seat->node_allowance - report->nodes;
    seat->node_allowance = report->nodes;
}

pollard_code hub_receive(Hub *hub, int seat, const Parcel *report) {
    hub->version++;
    hub->bytes += report->size;
    hub->seats[seat].has_given = false;
    for (Item item = {0}; parcel_next(report, &item);) {
        switch (item.kind) {
        case ITEM_POINT: take_point(hub, item); break;
        case ITEM_ROOT_BOUND: take_root_bound(hub, *(const BoundChange *)item.contents); break;
        case ITEM_RECORD: take_record(hub, item.contents); break;
        case ITEM_CONFLICT: take_conflict(hub, seat, item); break;
        case ITEM_NODE:
            take_node(hub, item);
            hub->seats[seat].has_given = true;
            break;
        case ITEM_TOTALS: hub->seats[seat].totals = ARENA_COPY(&hub->arena, Totals, item.contents, 1); break;
        case ITEM_REPORT: take_standing(hub, &hub->seats[seat], item.contents); break;
        default: break;
        }
    }
    if (hub->waiting_seats == hub->seat_count) {
        const bool has_nodes = hub->pool.count > 0 || hub->idle_seats < hub->seat_count;
        if (!has_nodes || hub->node_budget == 0) hub_stop(hub, has_nodes ? POLLARD_LIMIT_NODES : POLLARD_LIMIT_NONE);
    }
    return check_memory(hub);
}

/* Those that wait come first, since they need the pool most. */
int hub_next_to_answer(const Hub *hub) {
    int working = NO_SEAT;
    for (int s = 0; s < hub->seat_count; s++) {
        const Seat *seat = &hub->seats[s];
        if (!seat->is_unanswered) continue;
        if (hub->stops) return s;
        if (!seat->report.waits) {
            working = s;
        } else if (hub->node_budget > 0 && (seat->report.open_nodes > 0 || hub->pool.count > 0)) {
            return s;
        }
    }
    return working;
}

/* The point comes first: the rest may rely on its cutoff. */
static void give_news(Hub *hub, int s, Parcel *reply) {
    const Seat *seat = &hub->seats[s];
    Item point = {0};
    if (hub->point_version > seat->version && parcel_next(&hub->point, &point)) {
        parcel_add(reply, ITEM_POINT, point.contents, (size_t)point.size);
    }
    for (int side = 0; side < 2 * hub->tree->model->variables; side++) {
        if (hub->root_versions[side] <= seat->version) continue;
        parcel_add(reply, ITEM_ROOT_BOUND, &hub->root_bounds[side], sizeof(BoundChange));
    }
    for (int number = 0; number < history_records(&hub->history); number++) {
        if (hub->record_versions[number] <= seat->version) continue;
        const NumberedRecord sum = {number, *history_record(&hub->history, number)};
        parcel_add(reply, ITEM_RECORD, &sum, sizeof sum);
    }
    const long oldest = hub->conflict_count - KEPT_CONFLICTS;
    for (long k = seat->conflicts > oldest ? seat->conflicts : oldest; k < hub->conflict_count; k++) {
        const SharedConflict *conflict = &hub->conflicts[k % KEPT_CONFLICTS];
        if (conflict->author == s) continue;
        parcel_add(reply, ITEM_CONFLICT, conflict->bounds, (size_t)conflict->count * sizeof(BoundChange));
    }
}

static double best_pooled_value(const Hub *hub) {
    return hub->pool.count > 0 ? hub->pool.nodes[queue_first(&hub->pool, BY_VALUE)].value : INFINITY;
}

/* A seat gets its share of the pool if it is idle, and otherwise those nodes of it that would be among its few best. */
static void give_nodes(Hub *hub, Report *standing, Parcel *reply) {
    const bool is_idle = standing->open_nodes == 0;
    const int sharers = hub->idle_seats + !is_idle;
    const int share = (hub->pool.count + sharers - 1) / sharers;
    for (int k = 0; k < share && k < MOST_NODES_PER_PARCEL && (is_idle || best_pooled_value(hub) < standing->few_value);
         k++) {
        const TreeNode node = queue_take(&hub->pool, queue_first(&hub->pool, BY_VALUE));
        parcel_add_node(reply, &hub->paths, &node);
        path_release(&hub->paths, node.path);
        hub->subtrees++;
        standing->open_nodes++;
        standing->bound = smaller(standing->bound, node.bound);
    }
    hub->idle_seats -= is_idle && standing->open_nodes > 0;
}

static void allow_nodes(Hub *hub, Seat *seat) {
    const long unused = seat->node_allowance - seat->report.nodes;
    const long share = hub->node_budget / hub->seat_count + (hub->node_budget % hub->seat_count > 0);
    if (share <= unused) return;
    seat->node_allowance += share - unused;
    hub->node_budget -= share - unused;
}

/* The pool should hold a node for each other seat, and more for idle ones. Beyond that, a seat gives if it has
 * many nodes that are better than the few best of the poorest seat. */
static void ask_for_nodes(const Hub *hub, int s, Reply *reply) {
    const int lack = hub->seat_count - 1 + NODES_PER_IDLE_SEAT * hub->idle_seats - hub->pool.count;
    reply->nodes_needed = lack > 0 ? lack : 0;
    reply->hurry = hub->idle_seats > 0;
    double poorest = -INFINITY;
    for (int other = 0; other < hub->seat_count; other++) {
        if (other != s) poorest = larger(poorest, hub->seats[other].report.few_value);
    }
    const bool is_rich = hub->seats[s].report.many_value < poorest;
    reply->value_wanted =
        is_rich && hub->pool.count < MOST_NODES_PER_PARCEL * (hub->seat_count - 1) ? poorest : -INFINITY;
}

pollard_code hub_answer(Hub *hub, int s, Parcel *reply) {
    Seat *seat = &hub->seats[s];
    Reply orders = {.stop = hub->stops};
    parcel_clear(reply);
    if (!hub->stops) {
        give_news(hub, s, reply);
        if (!seat->has_given || seat->report.open_nodes == 0) give_nodes(hub, &seat->report, reply);
        allow_nodes(hub, seat);
        ask_for_nodes(hub, s, &orders);
        orders.root_is_empty = hub->root_is_empty;
    }
    orders.node_allowance = seat->node_allowance;
    if (s == hub->leader_seat) orders.overview = hub_overview(hub);
    parcel_add(reply, ITEM_REPLY, &orders, sizeof orders);

    hub->bytes += reply->size;
    hub->waiting_seats -= seat->report.waits;
    seat->is_unanswered = false;
    seat->version = hub->version;
    seat->conflicts = hub->conflict_count;
    return reply->arena.failed ? fail_memory() : POLLARD_OK;
}

bool hub_seat_is_silent(const Hub *hub, int seat) {
    return hub->seats[seat].is_unanswered || hub->seats[seat].totals;
}

bool hub_is_done(const Hub *hub) {
    return hub->empty_seats == hub->seat_count;
}

Overview hub_overview(const Hub *hub) {
    Overview overview = {hub->earlier_nodes, hub->pool.count, hub->closed_bound};
    for (int k = 0; k < hub->pool.count; k++) overview.bound = smaller(overview.bound, hub->pool.nodes[k].bound);
    for (int s = 0; s < hub->seat_count; s++) {
        const Report *report = &hub->seats[s].report;
        overview.nodes += report->nodes;
        overview.open_nodes += report->open_nodes;
        overview.bound = smaller(overview.bound, report->bound);
    }
    overview.bound = smaller(tree_round_bound(hub->tree, overview.bound), hub->best_value);
    return overview;
}

void hub_offer_point(const Hub *hub, Incumbent *incumbent) {
    Item point = {0};
    if (parcel_next(&hub->point, &point)) item_offer_point(point, incumbent);
}

long hub_reports(const Hub *hub) {
    return hub->version;
}

void hub_settle(const Hub *hub, Worker *leader, Statistics *statistics) {
    log_line(hub->tree->options, LOG_NORMAL, "Hub: %ld subtrees handed out; %ld reports, of %ld bytes with the reply",
             hub->subtrees, hub->version, hub->bytes / hub->version);
    hub_offer_point(hub, leader->incumbent);
    if (leader->limits->reached == POLLARD_LIMIT_NONE) leader->limits->reached = hub->limit;
    leader->closed_bound = smaller(leader->closed_bound, hub_overview(hub).bound);
    leader->counts.nodes_left_open += hub->pool.count;
    Conflicts *conflicts = &leader->domain.conflicts;
    for (int s = 0; s < hub->seat_count; s++) {
        const Seat *seat = &hub->seats[s];
        if (s == hub->leader_seat) continue;
        counts_add(&leader->counts, &seat->totals->counts);
        leader->counts.nodes_left_open += seat->report.open_nodes;
        leader->unbounded = leader->unbounded || seat->report.unbounded;
        conflicts->learnt += seat->totals->conflicts_learnt;
        conflicts->cutoffs += seat->totals->conflict_cutoffs;
        conflicts->tightenings += seat->totals->conflict_tightenings;
        statistics_add(statistics, &seat->totals->statistics);
    }
    worker_update_cutoff(leader);
}
