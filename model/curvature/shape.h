/* What the rules know about a node, and what they share.
 *
 * Every claim is about the points of the box where the node is defined, and includes that they form a convex set. */
#ifndef MODEL_CURVATURE_SHAPE_H
#define MODEL_CURVATURE_SHAPE_H

#include "model/interval.h"
#include "model/model.h"
#include "model/progress.h"

typedef struct {
    Curvature curvature;
    /* Of log(node), for a node that is never negative. If it is convex the node is never 0 either. */
    Curvature logarithm;
    /* If at least 1: the node is never negative, and node^(1 / degree) is convex. A sum of squares has degree 2. */
    double degree;
} Shape;

typedef struct {
    Arena arena;
    Progress progress;
    const Graph *graph;
    Interval *range;
    Shape *shape;
    int *atom; /* scratch by node for quadratic forms, 0 between uses */
} Analysis;

static inline bool is_convex(Curvature curvature) {
    return (curvature & CURVATURE_CONVEX) != 0;
}

static inline bool is_concave(Curvature curvature) {
    return (curvature & CURVATURE_CONCAVE) != 0;
}

static inline Curvature curvature_if(bool convex, bool concave) {
    return (convex ? CURVATURE_CONVEX : 0) | (concave ? CURVATURE_CONCAVE : 0);
}

static inline Curvature curvature_scaled(Curvature curvature, double factor) {
    return factor < 0 ? curvature_negated(curvature) : curvature;
}

static inline bool is_linear(const Analysis *analysis, int node) {
    return analysis->shape[node].curvature == CURVATURE_LINEAR;
}

static inline bool is_not_negative(const Analysis *analysis, int node) {
    return analysis->range[node].lower >= 0;
}

/* The shape of a node other than a variable, from its range and from the shapes and ranges below it. With
 * `as_argument`, also tries whether a quadratic is a sum of squares, and raises its range if so. */
Shape shape_of_node(Analysis *analysis, int node, bool as_argument);

typedef struct {
    bool found;
    double scale, offset;
} Relation;

/* For linear nodes with u = scale * v + offset. */
Relation relation_between(const Analysis *analysis, int u, int v);

/* For a product, quotient or power. */
Curvature product_curvature(const Analysis *analysis, int node);

/* Whether the node is a square or a product of linear nodes. */
bool is_quadratic_term(const Analysis *analysis, int node);
/* Whether sign times the sum's quadratic terms is convex; with `whole`, whether sign times all of it is a sum of
 * squares, in which case its other terms must be linear. A failed allocation fails the analysis's arena. */
bool quadratic_is_convex(Analysis *analysis, Terms sum, double sign, bool whole);

/* Sets `convex` and `unproved_row` from the functions' curvature. `range` is by node. */
pollard_code judge_model(Model *model, const Interval *range, Arena *scratch);

#endif
