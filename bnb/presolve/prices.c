/* Ascent along an average of recent subgradients, with a step that grows on success and shrinks on failure: the volume
 * algorithm of Barahona and Anbil. Any multipliers give a valid model, so they need not be accurate. */
#include "bnb/presolve/prices.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/presolve/implications.h"

static const int MOST_ITERATIONS = 1000;
/* Entries visited in all iterations. */
static const double MOST_WORK = 5e7;
/* The weight of the newest subgradient in the direction. */
static const double NEWEST_WEIGHT = 0.1;
/* A step aims to raise the bound by `ambition` times its size. */
static const double FIRST_AMBITION = 0.1;
static const double LEAST_AMBITION = 1e-5;
static const double GROWTH = 1.2;
static const double SHRINKAGE = 0.5;
static const int FAILURES_PER_SHRINKAGE = 8;

typedef struct {
    Arena arena;
    const Model *model;
    const SeparableTerm *terms;
    double *weight; /* per row: 1 / its squared norm */
    double *y, *trial, *direction, *subgradient;
    double *cost, *value_if_on, *x;
} Ascent;

static double best_value(const SeparableTerm *term, double cost) {
    if (term->square > 0) return clamp(-cost / (2 * term->square), term->lower, term->upper);
    return cost > 0 ? term->lower : term->upper;
}

/* Minimises the Lagrangian's terms in x, given their linear costs. */
static double minimise_terms(Ascent *ascent) {
    const int variables = ascent->model->variables;
    double value = 0;
    for (int j = 0; j < variables; j++) {
        const SeparableTerm *term = &ascent->terms[j];
        if (term->on == ALWAYS_ON) continue;
        const double x = ascent->value_if_on[j] = best_value(term, ascent->cost[j]);
        const double gain = (term->square * x + ascent->cost[j]) * x;
        ascent->cost[literal_binary(term->on)] += literal_value(term->on) == 1 ? gain : -gain;
        if (literal_value(term->on) == 0) value += gain;
    }
    for (int j = 0; j < variables; j++) {
        const SeparableTerm *term = &ascent->terms[j];
        if (term->on != ALWAYS_ON) continue;
        const double x = ascent->x[j] = ascent->value_if_on[j] = best_value(term, ascent->cost[j]);
        value += (term->square * x + ascent->cost[j]) * x;
    }
    for (int j = 0; j < variables; j++) {
        const int on = ascent->terms[j].on;
        if (on != ALWAYS_ON) ascent->x[j] = ascent->value_if_on[j] * literal_truth(on, ascent->x);
    }
    return value;
}

/* The Lagrangian bound at y; it also sets the subgradient. */
static double evaluate(Ascent *ascent, const double *y) {
    const Model *model = ascent->model;
    double value = 0;
    for (int j = 0; j < model->variables; j++) ascent->cost[j] = ascent->terms[j].linear;
    for (int i = 0; i < model->rows; i++) {
        if (y[i] == 0) continue;
        sparse_add(ascent->cost, -y[i], sparse_row(&model->linear, i));
        value += y[i] * (y[i] > 0 ? model->row_lower[i] : model->row_upper[i]);
    }
    value += minimise_terms(ascent);
    for (int i = 0; i < model->rows; i++) {
        const double activity = sparse_dot(sparse_row(&model->linear, i), ascent->x);
        const double nearest = clamp(activity, model->row_lower[i], model->row_upper[i]);
        ascent->subgradient[i] = (y[i] > 0 ? model->row_lower[i] : y[i] < 0 ? model->row_upper[i] : nearest) - activity;
    }
    return value;
}

/* Sets the trial point so that the bound would rise by `rise` if it were linear. False if there is no direction. */
static bool step(Ascent *ascent, double rise) {
    const Model *model = ascent->model;
    double slope = 0;
    for (int i = 0; i < model->rows; i++) slope += ascent->weight[i] * ascent->direction[i] * ascent->direction[i];
    for (int i = 0; slope > 0 && i < model->rows; i++) {
        ascent->trial[i] = clamp(ascent->y[i] + rise / slope * ascent->weight[i] * ascent->direction[i],
                                 isinf(model->row_upper[i]) ? 0 : -INFINITY, isinf(model->row_lower[i]) ? 0 : INFINITY);
    }
    return slope > 0;
}

/* The size of the objective's terms, for when the bound itself is near 0. */
static double typical_cost(const Ascent *ascent) {
    double sum = 0;
    for (int j = 0; j < ascent->model->variables; j++) sum += fabs(ascent->terms[j].linear) + ascent->terms[j].square;
    return sum / ascent->model->variables;
}

static void ascend(Ascent *ascent, Limits *limits) {
    const Model *model = ascent->model;
    const double size = sparse_entries(&model->linear) + model->variables + model->rows;
    const double least_size = typical_cost(ascent);
    double best = evaluate(ascent, ascent->y);
    vector_copy(ascent->direction, ascent->subgradient, model->rows);
    double ambition = FIRST_AMBITION;
    for (int k = 0, failures = 0; k < MOST_ITERATIONS && k * size < MOST_WORK && ambition > LEAST_AMBITION; k++) {
        if (limits_reached(limits) || !step(ascent, ambition * larger(fabs(best), least_size))) break;
        const double value = evaluate(ascent, ascent->trial);
        for (int i = 0; i < model->rows; i++) {
            ascent->direction[i] += NEWEST_WEIGHT * (ascent->subgradient[i] - ascent->direction[i]);
        }
        if (value > best && isfinite(value)) {
            best = value;
            vector_copy(ascent->y, ascent->trial, model->rows);
            ambition = smaller(GROWTH * ambition, FIRST_AMBITION);
            failures = 0;
        } else if (++failures % FAILURES_PER_SHRINKAGE == 0) {
            ambition *= SHRINKAGE;
        }
    }
    evaluate(ascent, ascent->y);
}

pollard_code price_terms(const Model *model, const SeparableTerm *terms, Limits *limits, double *value_if_on) {
    Ascent ascent = {.model = model, .terms = terms, .value_if_on = value_if_on};
    ascent.weight = ARENA_NEW(&ascent.arena, double, model->rows);
    ascent.y = ARENA_NEW(&ascent.arena, double, model->rows);
    ascent.trial = ARENA_NEW(&ascent.arena, double, model->rows);
    ascent.direction = ARENA_NEW(&ascent.arena, double, model->rows);
    ascent.subgradient = ARENA_NEW(&ascent.arena, double, model->rows);
    ascent.cost = ARENA_NEW(&ascent.arena, double, model->variables);
    ascent.x = ARENA_NEW(&ascent.arena, double, model->variables);
    const bool failed = ascent.arena.failed;
    for (int i = 0; !failed && i < model->rows; i++) {
        const SparseRow row = sparse_row(&model->linear, i);
        const double squares = vector_dot(row.value, row.value, row.count);
        ascent.weight[i] = squares > 0 ? 1 / squares : 0;
    }
    if (!failed) ascend(&ascent, limits);
    arena_free(&ascent.arena);
    return failed ? fail_memory() : POLLARD_OK;
}
