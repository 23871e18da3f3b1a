/* What one nonlinear row says about its variables: ranges go up through its expression, and the row's bounds come back
 * down (Benhamou, Goualard, Granvilliers and Puget, "Revising hull and box consistency"). The bounds that come down
 * are widened by the tolerance, so whatever runs empty on the way proves that the row cannot be met. */
#include "model/propagation.h"
#include "model/walk.h"

/* A row is taken this often in one run. */
enum { MOST_PASSES = 4 };
/* A large row costs as much as a node's solve. It sits out one turn between tries for each WASTE_PER_SKIP that it has
 * cost, in nodes and arguments, since it last emptied the box or fixed a variable. */
enum { LARGE_ROW = 100, WASTE_PER_SKIP = 4000, MOST_SKIPPED = 64 };
/* Rows that share long expressions each list them; beyond this many nodes the remaining rows are left out. */
enum { MOST_REPEATED_NODES = 5000000 };
/* A node costs about as much as this many entries of a linear row. */
enum { WORK_PER_NODE = 4 };

static bool list_nodes(Propagator *p, Arena *scratch) {
    const Model *model = p->model;
    Walk walk;
    if (!walk_create(scratch, model->graph.nodes, &walk)) return false;
    int capacity = 0;
    for (int function = 0, listed = 0, rows = 0; function <= model->rows; function++) {
        const bool nonlinear =
            function < model->rows ? model->row_is_nonlinear[function] : model->objective_is_nonlinear;
        p->nonlinear_of[function] = nonlinear ? rows : -1;
        if (!nonlinear) continue;
        NonlinearRow *row = &p->nonlinear[rows++];
        row->opaque = listed - model->graph.nodes > MOST_REPEATED_NODES;
        if (row->opaque) continue;
        *row = (NonlinearRow){.first = listed,
                              .count = walk_below(&walk, &model->graph, function_expression(p, function), NULL)};
        if (!ARENA_EXTEND(&p->arena, p->node, capacity, (size_t)listed + (size_t)row->count + 1)) return false;
        for (int k = 0; k < row->count; k++) {
            const Node *node = &model->graph.node[walk.node[k]];
            p->node[listed++] = walk.node[k];
            row->size += node->operation == OP_SUM ? node->count : 1;
            row->conditional = row->conditional || node->operation == OP_IF;
        }
    }
    return true;
}

bool propagation_prepare_nonlinear(Propagator *p) {
    const Model *model = p->model;
    p->nonlinear_of = ARENA_NEW(&p->arena, int, model->rows + 1);
    p->nonlinear = ARENA_NEW(&p->arena, NonlinearRow, model->nonlinear_row_count + 1);
    p->range = ARENA_NEW(&p->arena, Interval, model->graph.nodes);
    p->narrowed = ARENA_NEW(&p->arena, bool, model->graph.nodes);
    Arena scratch = {0};
    const bool listed = !p->arena.failed && list_nodes(p, &scratch);
    arena_free(&scratch);
    for (int term = 0; listed && term < model->callbacks.variables.rows; term++) {
        const int row = model->callbacks.row[term];
        p->nonlinear[p->nonlinear_of[row == POLLARD_OBJECTIVE ? model->rows : row]].opaque = true;
    }
    return listed;
}

/* Gives the expression's range, which is empty if it is nowhere defined. Marks as narrowed the nodes whose argument
 * reaches outside their domain. */
static Interval go_up(Propagator *p, const NonlinearRow *row) {
    const Graph *graph = &p->model->graph;
    Interval range = ALL_REALS;
    p->work += WORK_PER_NODE * row->size;
    for (int k = row->first; k < row->first + row->count; k++) {
        const int node = p->node[k];
        const Node *top = &graph->node[node];
        p->narrowed[node] = false;
        if (top->operation == OP_VARIABLE) {
            range = p->range[node] = (Interval){p->lower[top->first], p->upper[top->first]};
            continue;
        }
        range = interval_of_node(graph, node, p->range);
        if (row->conditional) {
            if (interval_is_empty(range)) range = ALL_REALS;
        } else if (interval_is_empty(range)) {
            break;
        } else if (operation_is_unary(top->operation) && top->number != 2) {
            p->narrowed[node] =
                !interval_within(p->range[graph->argument[top->first]], interval_domain(top->operation, top->number));
        }
        p->range[node] = range;
    }
    return range;
}

static bool narrow(Propagator *p, int node, Interval range) {
    if (interval_within(p->range[node], range)) return true;
    p->range[node] = interval_meet(p->range[node], range);
    p->narrowed[node] = true;
    return !interval_is_empty(p->range[node]);
}

/* Narrows the terms of sign * sum <= limit. */
static bool narrow_terms(Propagator *p, Terms sum, double sign, double limit) {
    if (limit == INFINITY) return true;
    double least = sign * sum.constant;
    double size = fabs(least) + fabs(limit);
    int infinite = 0;
    for (int k = 0; k < sum.count; k++) {
        const double weight = sign * sum.weight[k];
        const double term = smaller(weight * p->range[sum.node[k]].lower, weight * p->range[sum.node[k]].upper);
        infinite += term == -INFINITY;
        least += term == -INFINITY ? 0 : term;
        size += term == -INFINITY ? 0 : fabs(term);
    }
    if (infinite > 1 || !isfinite(size)) return true;
    const double slack = limit - least + (sum.count + 4) * DBL_EPSILON * size;
    for (int k = 0; k < sum.count; k++) {
        const double weight = sign * sum.weight[k];
        const double left = weight * p->range[sum.node[k]].lower;
        const double right = weight * p->range[sum.node[k]].upper;
        const double term = smaller(left, right);
        if (infinite > 0 && term != -INFINITY) continue;
        const double most = infinite > 0 ? slack : term + slack;
        if (most >= larger(left, right)) continue;
        const double bound = widen_up(most / fabs(weight), DBL_EPSILON);
        if (!narrow(p, sum.node[k], weight > 0 ? (Interval){-INFINITY, bound} : (Interval){-bound, INFINITY}))
            return false;
    }
    return true;
}

static bool narrow_arguments(Propagator *p, int node) {
    const Graph *graph = &p->model->graph;
    const Node *top = &graph->node[node];
    const Interval target = p->range[node];
    if (top->operation == OP_VARIABLE) {
        return propagation_offer(p, top->first, false, target.lower) &&
               propagation_offer(p, top->first, true, target.upper);
    }
    if (top->operation == OP_SUM || top->operation == OP_CONSTANT) {
        const Terms sum = graph_terms(graph, &node);
        return narrow_terms(p, sum, 1, target.upper) && narrow_terms(p, sum, -1, -target.lower);
    }
    const int *argument = graph->argument + top->first;
    const Interval first = p->range[argument[0]];
    if (top->operation == OP_IF) {
        if (!interval_holds(first, 0)) return narrow(p, argument[1], target);
        return first.lower < first.upper || narrow(p, argument[2], target);
    }
    if (top->count == 1)
        return narrow(p, argument[0], interval_unary_preimage(top->operation, top->number, target, first));
    for (int k = 0; k < 2; k++) {
        const Interval rest =
            interval_binary_preimage(top->operation, target, p->range[argument[0]], p->range[argument[1]], k);
        if (!narrow(p, argument[k], rest)) return false;
    }
    return true;
}

static bool go_down(Propagator *p, const NonlinearRow *row) {
    for (int k = row->first + row->count - 1; k >= row->first; k--) {
        if (!p->narrowed[p->node[k]]) continue;
        p->work += WORK_PER_NODE * (1 + p->model->graph.node[p->node[k]].count);
        if (!narrow_arguments(p, p->node[k])) return false;
    }
    return true;
}

/* Tightens the linear part of a side. Gives the most that sign * expression may be, or NAN if the box is empty. */
static double expression_limit(Propagator *p, int side, double least) {
    const double limit = p->side[side].limit;
    if (limit == INFINITY) return INFINITY;
    const double rest = least == 0 ? limit : widen_up(limit - least, DBL_EPSILON);
    double level = 0;
    const double activity = propagation_linear(p, sparse_row(&p->linear, side / 2), side % 2 ? -1 : 1, rest, &level);
    if (isnan(activity)) return NAN;
    return widen_up(widen_up(limit - activity, DBL_EPSILON) + p->tolerance, DBL_EPSILON);
}

static bool revise(Propagator *p, int function, const NonlinearRow *row) {
    const Interval range = go_up(p, row);
    if (interval_is_empty(range)) return false;
    const double upper = expression_limit(p, 2 * function, range.lower);
    const double lower = isnan(upper) ? NAN : -expression_limit(p, 2 * function + 1, -range.upper);
    return !isnan(lower) && narrow(p, function_expression(p, function), (Interval){lower, upper}) && go_down(p, row);
}

static bool fixed_any(const Propagator *p, int since) {
    for (int k = since; k < p->changes; k++) {
        if (p->lower[p->trail[k].variable] == p->upper[p->trail[k].variable]) return true;
    }
    return false;
}

bool propagation_nonlinear(Propagator *p, int function) {
    NonlinearRow *row = &p->nonlinear[p->nonlinear_of[function]];
    row->passes = row->run == p->runs ? row->passes + 1 : 1;
    row->run = p->runs;
    if (row->opaque || row->passes > MOST_PASSES) return true;
    if (row->size >= LARGE_ROW && row->skipped++ < row->waste / WASTE_PER_SKIP) return true;
    row->skipped = 0;
    const int changes = p->changes;
    const bool possible = revise(p, function, row);
    if (!possible || fixed_any(p, changes)) {
        row->waste = 0;
    } else {
        row->waste = (int)smaller(MOST_SKIPPED * WASTE_PER_SKIP, (double)row->waste + row->size);
    }
    return possible;
}

Interval propagator_expression_range(Propagator *propagator, int row) {
    const int place = propagator->nonlinear_of[row == POLLARD_OBJECTIVE ? propagator->model->rows : row];
    if (place < 0) return (Interval){0, 0};
    return propagator->nonlinear[place].opaque ? ALL_REALS : go_up(propagator, &propagator->nonlinear[place]);
}
