/* The box, its trail, and the queue of rows that may have something to say. */
#include "base/error.h"
#include "model/propagation.h"

/* A run ends after this much work per entry and node of the model, plus the base. */
enum { WORK_PER_ENTRY = 20, BASE_WORK = 4000 };
enum { WORK_BETWEEN_POLLS = 200000 };
/* A derived bound beyond this size is of no use, and would only spoil sums. */
static const double LARGEST_BOUND = 1e13;

static int function_count(const Propagator *p) {
    return p->model->rows + 1;
}

static bool is_nonlinear(const Propagator *p, int side) {
    return side / 2 < function_count(p) && p->nonlinear_of[side / 2] >= 0;
}

static SparseRow row_of(const Propagator *p, int side) {
    if (side / 2 < function_count(p)) return sparse_row(&p->linear, side / 2);
    const AddedRow *row = &p->added[side / 2 - function_count(p)];
    return (SparseRow){row->count, row->index, row->value};
}

static void enqueue(Propagator *p, int side) {
    if (p->side[side].waiting) return;
    p->side[side].waiting = true;
    SideQueue *queue = &p->queue[is_nonlinear(p, side)];
    const int place = queue->first + queue->count++;
    queue->side[place < queue->capacity ? place : place - queue->capacity] = side;
}

static int dequeue(Propagator *p) {
    SideQueue *queue = &p->queue[p->queue[0].count == 0];
    if (queue->count == 0) return -1;
    const int side = queue->side[queue->first];
    queue->first = queue->first + 1 < queue->capacity ? queue->first + 1 : 0;
    queue->count--;
    p->side[side].waiting = false;
    return side;
}

static int generation_of(const Propagator *p, int side) {
    return side / 2 < function_count(p) ? 0 : p->added[side / 2 - function_count(p)].generation;
}

/* A level that cannot be saved only makes its row wake at the wrong time. */
static void save_level(Propagator *p, int side) {
    if (p->saves == p->saved_capacity && !ARENA_RESERVE(&p->arena, p->saved, p->saved_capacity, p->saves + 1)) return;
    p->saved[p->saves++] = (SavedLevel){p->side[side].level, side, generation_of(p, side)};
    p->side[side].saved_in = p->epoch;
}

static void notify(Propagator *p, const Watches *watches, double change) {
    p->work += watches->count;
    for (int k = 0; k < watches->count; k++) {
        const Watch watch = watches->watch[k];
        Side *side = &p->side[watch.side];
        if (side->level < INFINITY) {
            if (side->saved_in != p->epoch) save_level(p, watch.side);
            side->level += watch.weight * change;
        }
        if (side->level > side->limit) enqueue(p, watch.side);
    }
}

static void set_bounds(Propagator *p, int variable, double lower, double upper) {
    if (p->changes + 1 >= p->saved_at_capacity &&
        (!ARENA_RESERVE(&p->arena, p->trail, p->trail_capacity, 2 * (size_t)p->changes + 2) ||
         !ARENA_RESERVE(&p->arena, p->saved_at, p->saved_at_capacity, (size_t)p->changes + 2))) {
        return;
    }
    const TrailEntry old = {variable, p->reason, p->lower[variable], p->upper[variable]};
    p->trail[p->changes++] = old;
    p->lower[variable] = lower + 0.0; /* no negative zero */
    p->upper[variable] = upper + 0.0;
    if (lower > old.old_lower) notify(p, &p->watches[2 * variable], lower - old.old_lower);
    if (upper < old.old_upper) notify(p, &p->watches[2 * variable + 1], old.old_upper - upper);
}

bool propagation_offer(Propagator *p, int variable, bool is_upper, double bound) {
    /* A lower bound is mirrored into an upper one. */
    const double near = is_upper ? p->lower[variable] : -p->upper[variable];
    const double far = is_upper ? p->upper[variable] : -p->lower[variable];
    bound = is_upper ? bound : -bound;
    if (!(bound < far)) return true;
    if (p->integer[variable]) bound = floor(bound);
    if (bound < near) return false;
    if (fabs(bound) > LARGEST_BOUND) return true;
    if (bound > near && !(p->integer[variable] && near > -INFINITY)) {
        const double scale = isfinite(far - near) ? far - near : larger(1, fabs(bound));
        if (far - bound < larger(LEAST_SHARE * scale, LEAST_CHANGE)) return true;
    }
    set_bounds(p, variable, is_upper ? near : -bound, is_upper ? bound : -near);
    return true;
}

bool propagator_tighten(Propagator *propagator, int variable, double lower, double upper) {
    Propagator *p = propagator;
    p->reason = NO_REASON;
    if (p->starts_empty) return false;
    if (!(lower > p->lower[variable]) && !(upper < p->upper[variable])) return true;
    if (p->integer[variable]) {
        lower = ceil(lower - p->tolerance);
        upper = floor(upper + p->tolerance);
    }
    lower = larger(lower, p->lower[variable]);
    upper = smaller(upper, p->upper[variable]);
    if (lower > upper + p->tolerance || lower == INFINITY || upper == -INFINITY) return false;
    if (lower > upper) lower = upper = smaller(lower, p->upper[variable]);
    if (lower > p->lower[variable] || upper < p->upper[variable]) set_bounds(p, variable, lower, upper);
    return true;
}

static bool run_linear(Propagator *p, int side) {
    if (p->side[side].limit == INFINITY) return true;
    double level = 0;
    if (isnan(propagation_linear(p, row_of(p, side), side % 2 ? -1 : 1, p->side[side].limit, &level))) {
        if (side / 2 >= function_count(p)) p->failed_handle = side / 2 - function_count(p);
        return false;
    }
    if (p->side[side].saved_in != p->epoch) save_level(p, side);
    p->side[side].level = level;
    return true;
}

bool propagator_run(Propagator *propagator) {
    Propagator *p = propagator;
    p->failed_handle = -1;
    p->reason = NO_REASON;
    if (p->starts_empty) return false;
    p->runs = p->runs < INT32_MAX ? p->runs + 1 : 1;
    const int objective = 2 * p->model->rows;
    if (!is_nonlinear(p, objective) && p->side[objective].level > p->side[objective].limit) enqueue(p, objective);
    const double size = (double)sparse_entries(&p->linear) + p->model->rows + p->model->graph.arguments;
    const double budget = p->work + BASE_WORK + WORK_PER_ENTRY * size;
    double next_poll = p->work + WORK_BETWEEN_POLLS;
    while (p->work <= budget) {
        if (p->work > next_poll) {
            if (p->limits && limits_reached(p->limits)) break;
            next_poll = p->work + WORK_BETWEEN_POLLS;
        }
        const int side = dequeue(p);
        if (side < 0) break;
        p->reason = side;
        if (!(is_nonlinear(p, side) ? propagation_nonlinear(p, side / 2) : run_linear(p, side))) return false;
    }
    return true;
}

void propagator_set_limits(Propagator *propagator, Limits *limits) {
    propagator->limits = limits;
}

void propagator_set_cutoff(Propagator *propagator, double cutoff) {
    const int side = 2 * propagator->model->rows;
    const double constant = propagator->model->cost_constant;
    const double limit = larger(-add_product_down(constant, -1, cutoff), -DBL_MAX);
    propagator->side[side].limit = cutoff == INFINITY ? INFINITY : limit;
    if (cutoff < INFINITY) enqueue(propagator, side);
}

static void start_epoch(Propagator *p, int mark) {
    p->last_mark = mark;
    p->epoch = p->epoch < INT32_MAX ? p->epoch + 1 : 1;
}

int propagator_mark(Propagator *propagator) {
    Propagator *p = propagator;
    if (p->changes == 0) p->saves = 0; /* no mark is older */
    if (p->changes != p->last_mark || p->changes == 0) {
        p->saved_at[p->changes] = p->saves;
        start_epoch(p, p->changes);
    }
    return p->changes;
}

void propagator_undo(Propagator *propagator, int mark) {
    Propagator *p = propagator;
    while (dequeue(p) >= 0) continue;
    while (p->changes > mark) {
        const TrailEntry entry = p->trail[--p->changes];
        p->lower[entry.variable] = entry.old_lower;
        p->upper[entry.variable] = entry.old_upper;
    }
    while (p->saves > p->saved_at[mark]) {
        const SavedLevel saved = p->saved[--p->saves];
        if (saved.generation == generation_of(p, saved.side)) p->side[saved.side].level = saved.level;
    }
    start_epoch(p, mark);
}

const TrailEntry *propagator_trail(const Propagator *propagator, int mark, int *count) {
    *count = propagator->changes - mark;
    return propagator->trail + mark;
}

const double *propagator_lower(const Propagator *propagator) {
    return propagator->lower;
}

const double *propagator_upper(const Propagator *propagator) {
    return propagator->upper;
}

double propagator_work(const Propagator *propagator) {
    return propagator->work;
}

bool propagator_lacked_memory(const Propagator *propagator) {
    return propagator->arena.failed;
}

int propagator_failed_reason(const Propagator *propagator) {
    return propagator->reason;
}

int propagator_failed_handle(const Propagator *propagator) {
    return propagator->failed_handle;
}

/* The watches of the bound that gives a term of a side its least value. */
static Watches *watches_of(Propagator *p, int side, int variable, double coefficient) {
    return &p->watches[2 * variable + ((coefficient > 0) == (side % 2 == 1))];
}

static Watch make_watch(int side, double coefficient) {
    return (Watch){side, (float)clamp(fabs(coefficient) * (1 + FLT_EPSILON), FLT_MIN, FLT_MAX)};
}

/* With `counting`, only the lists' sizes grow. */
static void add_first_watch(Watches *watches, Watch watch, bool counting) {
    if (!counting) watches->watch[watches->count] = watch;
    watches->count++;
}

/* A nonlinear row waits as one side: the first that has a limit. */
static int waking_side(const Propagator *p, int side) {
    if (!is_nonlinear(p, side)) return side;
    const int even = side - side % 2;
    return even + (p->side[even].limit == INFINITY && p->side[even + 1].limit < INFINITY);
}

static void watch_model(Propagator *p, bool counting) {
    for (int side = 0; side < 2 * function_count(p); side++) {
        if (p->side[side].limit == INFINITY && side != 2 * p->model->rows) continue;
        const SparseRow row = row_of(p, side);
        const int woken = waking_side(p, side);
        for (int k = 0; k < row.count; k++) {
            add_first_watch(watches_of(p, side, row.index[k], row.value[k]), make_watch(woken, row.value[k]), counting);
        }
    }
    for (int function = 0; function < function_count(p); function++) {
        if (p->nonlinear_of[function] < 0) continue;
        const NonlinearRow *row = &p->nonlinear[p->nonlinear_of[function]];
        for (int k = row->first; k < row->first + row->count; k++) {
            const Node *node = &p->model->graph.node[p->node[k]];
            for (int end = 0; node->operation == OP_VARIABLE && end < 2; end++) {
                add_first_watch(&p->watches[2 * node->first + end], make_watch(waking_side(p, 2 * function), 1),
                                counting);
            }
        }
    }
}

static bool prepare_watches(Propagator *p) {
    watch_model(p, true);
    size_t total = 0;
    for (int k = 0; k < 2 * p->model->variables; k++) total += (size_t)p->watches[k].count;
    Watch *block = ARENA_NEW(&p->arena, Watch, total);
    if (!block) return false;
    for (int k = 0; k < 2 * p->model->variables; k++) {
        const int count = p->watches[k].count;
        p->watches[k] = (Watches){block, 0, 0};
        block += count;
    }
    watch_model(p, false);
    return true;
}

static void copy_rows(Propagator *p) {
    const Model *model = p->model;
    Sparse *linear = &p->linear;
    int entries = 0;
    for (int i = 0; i <= model->rows; i++) {
        const SparseRow row =
            i < model->rows ? sparse_row(&model->linear, i) : (SparseRow){model->variables, NULL, model->cost};
        for (int k = 0; k < row.count; k++) {
            if (row.value[k] == 0) continue;
            linear->index[entries] = row.index ? row.index[k] : k;
            linear->value[entries++] = row.value[k];
        }
        linear->start[i + 1] = entries;
        p->side[2 * i] = (Side){.level = INFINITY, .limit = i < model->rows ? model->row_upper[i] : INFINITY};
        p->side[2 * i + 1] = (Side){.level = INFINITY, .limit = i < model->rows ? -model->row_lower[i] : INFINITY};
    }
}

static bool prepare(Propagator *p, bool round_integers) {
    const Model *model = p->model;
    Arena *arena = &p->arena;
    const int n = model->variables;
    p->lower = ARENA_COPY(arena, double, model->lower, n);
    p->upper = ARENA_COPY(arena, double, model->upper, n);
    p->integer = round_integers ? ARENA_COPY(arena, bool, model->integer, n) : ARENA_NEW(arena, bool, n);
    p->watches = ARENA_NEW(arena, Watches, 2 * n);
    p->side_capacity = p->queue[0].capacity = 2 * function_count(p);
    p->queue[1].capacity = model->nonlinear_row_count + 1;
    p->side = ARENA_NEW(arena, Side, p->side_capacity);
    for (int k = 0; k < 2; k++) p->queue[k].side = ARENA_NEW(arena, int, p->queue[k].capacity);
    p->trail_capacity = p->saved_at_capacity = 2 * n + 2;
    p->trail = ARENA_NEW(arena, TrailEntry, p->trail_capacity);
    p->saved_at = ARENA_NEW(arena, int, p->saved_at_capacity);
    sparse_allocate(arena, &p->linear, function_count(p), n, sparse_entries(&model->linear) + n);
    if (arena->failed || !propagation_prepare_nonlinear(p)) return false;
    copy_rows(p);
    for (int j = 0; j < n; j++) {
        if (!p->integer[j]) continue;
        p->lower[j] = ceil(p->lower[j] - p->tolerance) + 0.0;
        p->upper[j] = floor(p->upper[j] + p->tolerance);
        p->starts_empty = p->starts_empty || p->lower[j] > p->upper[j];
    }
    return prepare_watches(p);
}

pollard_code propagator_create(const Model *model, double tolerance, bool round_integers, Propagator **propagator) {
    Arena arena = {0};
    Propagator *p = ARENA_NEW(&arena, Propagator, 1);
    *propagator = NULL;
    if (!p) return fail_memory();
    *p = (Propagator){
        .arena = arena, .model = model, .tolerance = tolerance, .failed_handle = -1, .first_free = -1, .epoch = 1};
    if (!prepare(p, round_integers)) {
        propagator_free(p);
        return fail_memory();
    }
    for (int side = 0; side < 2 * function_count(p); side++) {
        if (is_nonlinear(p, side) ? side == waking_side(p, side) : p->side[side].limit < INFINITY) enqueue(p, side);
    }
    *propagator = p;
    return POLLARD_OK;
}

void propagator_free(Propagator *propagator) {
    if (propagator) arena_free(&propagator->arena);
}

/* Makes one more handle free. */
static bool grow_handles(Propagator *p) {
    const int sides = 2 * (function_count(p) + p->added_count + 1);
    SideQueue *queue = &p->queue[0];
    const int old_capacity = queue->capacity;
    if (!ARENA_RESERVE(&p->arena, p->added, p->added_capacity, p->added_count + 1) ||
        !ARENA_RESERVE(&p->arena, p->side, p->side_capacity, sides) ||
        !ARENA_RESERVE(&p->arena, queue->side, queue->capacity, sides)) {
        return false;
    }
    if (queue->first + queue->count > old_capacity && queue->capacity > old_capacity) {
        const int moved = old_capacity - queue->first;
        memmove(queue->side + queue->capacity - moved, queue->side + queue->first, (size_t)moved * sizeof *queue->side);
        queue->first = queue->capacity - moved;
    }
    p->added[p->added_count].next_free = -1;
    p->first_free = p->added_count++;
    return true;
}

static bool reserve_watch(Arena *arena, Watches *watches) {
    if (watches->capacity > 0) return ARENA_RESERVE(arena, watches->watch, watches->capacity, watches->count + 1);
    Watches own = {.count = watches->count};
    if (!ARENA_RESERVE(arena, own.watch, own.capacity, own.count + 1)) return false;
    memcpy(own.watch, watches->watch, (size_t)own.count * sizeof *own.watch);
    *watches = own;
    return true;
}

static bool watch_side(Propagator *p, int side) {
    const SparseRow row = row_of(p, side);
    for (int k = 0; k < row.count && p->side[side].limit < INFINITY; k++) {
        Watches *watches = watches_of(p, side, row.index[k], row.value[k]);
        if (!reserve_watch(&p->arena, watches)) return false;
        watches->watch[watches->count++] = make_watch(side, row.value[k]);
    }
    return true;
}

int propagator_add_row(Propagator *propagator, SparseRow row, double lower, double upper) {
    Propagator *p = propagator;
    if (p->first_free < 0 && !grow_handles(p)) return -1;
    const int handle = p->first_free;
    AddedRow *added = &p->added[handle];
    if (!ARENA_RESERVE(&p->arena, added->index, added->index_capacity, row.count) ||
        !ARENA_RESERVE(&p->arena, added->value, added->value_capacity, row.count)) {
        return -1;
    }
    p->first_free = added->next_free;
    for (int k = 0; k < row.count; k++) {
        if (row.value[k] == 0) continue;
        added->index[added->count] = row.index[k];
        added->value[added->count++] = row.value[k];
    }
    const int first = 2 * (function_count(p) + handle);
    for (int side = first; side < first + 2; side++) {
        p->side[side] =
            (Side){.level = INFINITY, .limit = side == first ? upper : -lower, .waiting = p->side[side].waiting};
    }
    if (!watch_side(p, first) || !watch_side(p, first + 1)) {
        propagator_remove_row(p, handle);
        return -1;
    }
    propagator_wake_row(p, handle);
    return handle;
}

void propagator_wake_row(Propagator *propagator, int handle) {
    const int first = 2 * (function_count(propagator) + handle);
    for (int side = first; side < first + 2; side++) {
        if (propagator->side[side].level > propagator->side[side].limit) enqueue(propagator, side);
    }
}

void propagator_remove_row(Propagator *propagator, int handle) {
    Propagator *p = propagator;
    const int first = 2 * (function_count(p) + handle);
    for (int side = first; side < first + 2; side++) {
        const SparseRow row = row_of(p, side);
        for (int k = 0; k < row.count && p->side[side].limit < INFINITY; k++) {
            Watches *watches = watches_of(p, side, row.index[k], row.value[k]);
            int place = watches->count - 1;
            while (place >= 0 && watches->watch[place].side != side) place--;
            if (place >= 0) watches->watch[place] = watches->watch[--watches->count];
        }
        p->side[side].limit = INFINITY;
    }
    AddedRow *added = &p->added[handle];
    added->count = 0;
    added->generation = added->generation < INT32_MAX ? added->generation + 1 : 0;
    added->next_free = p->first_free;
    p->first_free = handle;
}
