#include "bnb/presolve/copies.h"

#include "base/error.h"
#include "bnb/presolve/stage.h"
#include "model/walk.h"

/* A row that misses its bound by less than this where its variables are all 0 counts as holding there. */
static const double NEGLIGIBLE = 1e-10;
/* A larger M would turn the integrality tolerance into a large violation. */
static const double LARGEST_M = 1e5;
enum { MOST_SWEEPS = 10 };

typedef struct {
    Copies *copies;
    const Model *model;
    int links;
    int *choice;    /* per binary: the first equation  sum y = 1  that it is in, or -1 */
    int *seen_in;   /* per binary: the last row tried as a link that had one of its copies */
    Interval *off;  /* per node: its value when all binaries and copies are 0 */
    Interval *on;   /* per node: its range when the binaries are 1 and the copies are their originals */
    bool *is_fixed; /* per node: it depends on no copy */
    bool *is_total; /* per node: it is defined all over `on` */
} Finder;

static bool is_linear_equation(const Model *model, int i) {
    return !model->row_is_nonlinear[i] && model->row_lower[i] == model->row_upper[i];
}

static void claim_choice(Finder *finder, int i) {
    const Model *model = finder->model;
    const SparseRow row = sparse_row(&model->linear, i);
    if (!is_linear_equation(model, i) || model->row_lower[i] == 0) return;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        if (row.value[k] != model->row_lower[i] || !model_is_binary(model, j) || finder->choice[j] >= 0) return;
    }
    for (int k = 0; k < row.count; k++) finder->choice[row.index[k]] = i;
}

static Interval divided(double lower, double upper, double divisor) {
    return divisor > 0 ? (Interval){lower / divisor, upper / divisor} : (Interval){upper / divisor, lower / divisor};
}

Interval copy_original_range(const Copy *copy) {
    return divided(copy->on.lower, copy->on.upper, copy->scale);
}

static void claim_switch(Finder *finder, int i) {
    const Model *model = finder->model;
    const SparseRow row = sparse_row(&model->linear, i);
    if (model->row_is_nonlinear[i] || row.count != 2) return;
    const int own = model->integer[row.index[0]] ? 1 : 0;
    const int binary = row.index[1 - own];
    const double weight = row.value[1 - own];
    Copy *copy = &finder->copies->copy[row.index[own]];
    if (model->integer[row.index[own]] || row.value[own] == 0 || finder->choice[binary] < 0) return;
    if (copy->binary >= 0 && copy->binary != binary) return;
    copy->binary = binary;
    copy->off = interval_meet(copy->off, divided(model->row_lower[i], model->row_upper[i], row.value[own]));
    copy->on =
        interval_meet(copy->on, divided(model->row_lower[i] - weight, model->row_upper[i] - weight, row.value[own]));
    finder->copies->role[i] = ROLE_SWITCH;
}

static bool may_be_copy(const Finder *finder, int j) {
    const Copy *copy = &finder->copies->copy[j];
    return copy->binary >= 0 && copy->off.lower == 0 && copy->off.upper == 0 && !interval_is_empty(copy->on) &&
           isfinite(copy->on.upper - copy->on.lower) && finder->model->cost[j] == 0;
}

static void claim_link(Finder *finder, int i) {
    const Model *model = finder->model;
    Copy *copy = finder->copies->copy;
    const SparseRow row = sparse_row(&model->linear, i);
    if (!is_linear_equation(model, i) || model->row_lower[i] != 0 || row.count < 3) return;
    int original = -1;
    int choice = -1;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        if (row.value[k] == 0) return;
        if (!may_be_copy(finder, j)) {
            if (original >= 0 || model->integer[j]) return;
            original = k;
            continue;
        }
        if (choice < 0) choice = finder->choice[copy[j].binary];
        if (copy[j].link >= 0 || finder->choice[copy[j].binary] != choice || finder->seen_in[copy[j].binary] == i)
            return;
        finder->seen_in[copy[j].binary] = i;
    }
    if (original < 0 || sparse_row(&model->linear, choice).count != row.count - 1) return;
    Interval range = NO_REALS;
    for (int k = 0; k < row.count; k++) {
        if (k == original) continue;
        Copy *linked = &copy[row.index[k]];
        linked->link = i;
        linked->original = row.index[original];
        linked->scale = -row.value[original] / row.value[k];
        range = interval_join(range, copy_original_range(linked));
    }
    Interval *box = &finder->copies->box[row.index[original]];
    if (!interval_is_empty(interval_meet(*box, range))) *box = interval_meet(*box, range);
    finder->copies->role[i] = ROLE_LINK;
    finder->links++;
}

static Interval range_when_on(const Copies *copies, int j) {
    const Copy *copy = &copies->copy[j];
    return copy->link < 0 ? (Interval){1, 1}
                          : interval_product(copies->box[copy->original], (Interval){copy->scale, copy->scale});
}

static bool is_total(const Finder *finder, int number) {
    const Graph *graph = &finder->model->graph;
    const Node *node = &graph->node[number];
    for (int k = 0; k < node->count; k++) {
        if (!finder->is_total[graph_argument(graph, number, k)]) return false;
    }
    if (finder->is_fixed[number]) return isfinite(finder->on[number].upper - finder->on[number].lower);
    switch (node->operation) {
    case OP_SUM:
    case OP_PRODUCT:
    case OP_EXP: return true;
    case OP_POWER: return node->number > 0 && node->number == rint(node->number);
    case OP_DIVIDE: return !interval_holds(finder->on[graph_argument(graph, number, 1)], 0);
    default: return false;
    }
}

static Interval range_of_node(const Graph *graph, int number, const Interval *range) {
    for (int k = 0; k < graph->node[number].count; k++) {
        if (interval_is_empty(range[graph_argument(graph, number, k)])) return NO_REALS;
    }
    return interval_of_node(graph, number, range);
}

/* The results mean something only for the nodes of an alternative's rows. */
static void bound_nodes(Finder *finder) {
    const Graph *graph = &finder->model->graph;
    for (int number = 0; number < graph->nodes; number++) {
        const Node *node = &graph->node[number];
        if (node->operation == OP_VARIABLE) {
            finder->off[number] = (Interval){0, 0};
            finder->on[number] = range_when_on(finder->copies, node->first);
            finder->is_fixed[number] = finder->copies->copy[node->first].link < 0;
            finder->is_total[number] = true;
            continue;
        }
        finder->off[number] = range_of_node(graph, number, finder->off);
        finder->on[number] = range_of_node(graph, number, finder->on);
        finder->is_fixed[number] = true;
        for (int k = 0; k < node->count; k++)
            finder->is_fixed[number] &= finder->is_fixed[graph_argument(graph, number, k)];
        finder->is_total[number] = is_total(finder, number);
    }
}

static double excess(const Model *model, int i, Interval activity) {
    if (interval_is_empty(activity)) return INFINITY;
    return isfinite(model->row_upper[i]) ? activity.upper - model->row_upper[i] : model->row_lower[i] - activity.lower;
}

/* Whether a row with a copy of this binary in it can become a big-M row. */
static bool claim_alternative(Finder *finder, int i, int binary) {
    const Model *model = finder->model;
    Copies *copies = finder->copies;
    const int expression = model->row_expression[i];
    if (isfinite(model->row_lower[i]) == isfinite(model->row_upper[i])) return false;
    if (expression != NO_NODE && !finder->is_total[expression]) return false;
    const Interval zero = {0, 0};
    if (!(excess(model, i, expression == NO_NODE ? zero : finder->off[expression]) <= NEGLIGIBLE)) return false;
    Interval activity = expression == NO_NODE ? zero : finder->on[expression];
    const SparseRow row = sparse_row(&model->linear, i);
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        if (j != binary && (copies->copy[j].link < 0 || copies->copy[j].binary != binary)) return false;
        const Interval term = interval_product(range_when_on(copies, j), (Interval){row.value[k], row.value[k]});
        activity = (Interval){activity.lower + term.lower, activity.upper + term.upper};
    }
    if (!(excess(model, i, activity) <= LARGEST_M)) return false;
    copies->role[i] = ROLE_ALTERNATIVE;
    copies->row_binary[i] = binary;
    copies->big_m[i] = larger(0, excess(model, i, activity));
    return true;
}

static void give_up_link(Copies *copies, int link) {
    const SparseRow row = sparse_row(&copies->model->linear, link);
    for (int k = 0; k < row.count; k++) {
        if (copies->copy[row.index[k]].link == link) copies->copy[row.index[k]].link = -1;
    }
    copies->role[link] = ROLE_OTHER;
}

/* Gives up the links of the copies in a row that cannot do without them. Returns whether there were any. */
static bool check_row(Finder *finder, int i) {
    Copies *copies = finder->copies;
    if (copies->role[i] == ROLE_SWITCH) return false;
    if (copies->role[i] == ROLE_ALTERNATIVE) copies->role[i] = ROLE_OTHER;
    const SparseRow row = sparse_row(&finder->model->linear, i);
    bool gave_up = false;
    for (int k = 0; k < row.count; k++) {
        const Copy *copy = &copies->copy[row.index[k]];
        if (copy->link < 0 || copy->link == i) continue;
        if (!gave_up && claim_alternative(finder, i, copy->binary)) return false;
        give_up_link(copies, copy->link);
        gave_up = true;
    }
    return gave_up;
}

static void spare_objective(Finder *finder) {
    const Graph *graph = &finder->model->graph;
    if (finder->model->objective_expression == NO_NODE) return;
    bool *reached = ARENA_NEW(&finder->copies->arena, bool, graph->nodes);
    if (!reached) return;
    reached[finder->model->objective_expression] = true;
    walk_spread(graph, reached);
    for (int number = 0; number < graph->nodes; number++) {
        if (!reached[number] || graph->node[number].operation != OP_VARIABLE) continue;
        const int link = finder->copies->copy[graph->node[number].first].link;
        if (link >= 0) give_up_link(finder->copies, link);
    }
}

/* Giving up one link may spoil a row that another needs. Returns false if that does not come to rest. */
static bool check_rows(Finder *finder) {
    for (int sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
        bool gave_up = false;
        for (int i = 0; i < finder->model->rows; i++) gave_up |= check_row(finder, i);
        if (!gave_up) return true;
    }
    return false;
}

static void conclude(Copies *copies) {
    const Model *model = copies->model;
    for (int j = 0; j < model->variables; j++) {
        if (copies->copy[j].link < 0) copies->copy[j].binary = -1;
        copies->count += copies->copy[j].link >= 0;
    }
    for (int i = 0; i < model->rows; i++) {
        const SparseRow row = sparse_row(&model->linear, i);
        if (copies->role[i] != ROLE_SWITCH) continue;
        if (copies->copy[row.index[0]].link < 0 && copies->copy[row.index[1]].link < 0) copies->role[i] = ROLE_OTHER;
    }
}

pollard_code copies_find(Copies *copies, const Model *model) {
    *copies = (Copies){.model = model};
    Arena *arena = &copies->arena;
    const int nodes = model->graph.nodes;
    copies->copy = ARENA_NEW(arena, Copy, model->variables);
    copies->box = ARENA_NEW(arena, Interval, model->variables);
    copies->role = ARENA_NEW(arena, RowRole, model->rows);
    copies->row_binary = ARENA_NEW(arena, int, model->rows);
    copies->big_m = ARENA_NEW(arena, double, model->rows);
    Finder finder = {.copies = copies, .model = model};
    finder.choice = ARENA_NEW(arena, int, model->variables);
    finder.seen_in = ARENA_NEW(arena, int, model->variables);
    finder.off = ARENA_NEW(arena, Interval, nodes);
    finder.on = ARENA_NEW(arena, Interval, nodes);
    finder.is_fixed = ARENA_NEW(arena, bool, nodes);
    finder.is_total = ARENA_NEW(arena, bool, nodes);
    if (arena->failed) return fail_memory();
    for (int j = 0; j < model->variables; j++) {
        copies->box[j] = (Interval){model->lower[j], model->upper[j]};
        copies->copy[j] = (Copy){.binary = -1, .link = -1, .off = copies->box[j], .on = copies->box[j]};
        finder.choice[j] = finder.seen_in[j] = -1;
    }
    for (int i = 0; i < model->rows; i++) claim_choice(&finder, i);
    for (int i = 0; i < model->rows; i++) claim_switch(&finder, i);
    for (int i = 0; i < model->rows; i++) claim_link(&finder, i);
    if (finder.links == 0) return POLLARD_OK;
    spare_objective(&finder);
    if (arena->failed) return fail_memory();
    bound_nodes(&finder);
    if (check_rows(&finder)) conclude(copies);
    return POLLARD_OK;
}
