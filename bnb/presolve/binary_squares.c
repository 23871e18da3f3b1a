/* A binary that no product couples to another variable loses its squares altogether. The coupled variables of a
 * function form a dense matrix, which gives up what it can of its diagonal. The new model must prove its own convexity.
 */
#include "bnb/presolve/binary_squares.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/presolve/diagonal.h"

/* The cubes of the matrices' sizes, and the products that fill them, add up to at most this. */
static const double MOST_WORK = 5e8;
static const double WORK_PER_PRODUCT = 10;

/* A term  weight * left * right  with affine factors. */
typedef struct {
    Terms left, right;
    double weight;
} Product;

typedef struct {
    Arena arena;
    const Model *model;
    Builder *builder;
    Limits *limits;
    double work;
    bool changed;
    /* The coupled variables of the function in hand, and each variable's place among them or -1. */
    int *coupled, *place;
    int count;
} Flattening;

static bool read_product(const Graph *graph, int number, double weight, Product *product) {
    const Node *node = &graph->node[number];
    if (node->operation != OP_PRODUCT && (node->operation != OP_POWER || node->number != 2)) return false;
    const int *left = graph->argument + node->first;
    const int *right = left + node->count - 1;
    if (!graph_is_affine(graph, *left) || !graph_is_affine(graph, *right)) return false;
    *product = (Product){graph_terms(graph, left), graph_terms(graph, right), weight};
    return true;
}

static int variable_of(const Graph *graph, Terms factor, int k) {
    return graph->node[factor.node[k]].first;
}

static bool is_square_of_one_variable(Product product) {
    return product.left.count == 1 && product.right.count == 1 && product.left.node[0] == product.right.node[0];
}

static void couple(Flattening *flattening, Terms factor) {
    for (int k = 0; k < factor.count; k++) {
        const int j = variable_of(&flattening->model->graph, factor, k);
        if (flattening->place[j] >= 0) continue;
        flattening->place[j] = flattening->count;
        flattening->coupled[flattening->count++] = j;
    }
}

/* Returns the work that their matrix would take, or INFINITY if none of them is a binary. */
static double find_coupled(Flattening *flattening, Terms sum) {
    while (flattening->count > 0) flattening->place[flattening->coupled[--flattening->count]] = -1;
    double products = 0;
    for (int k = 0; k < sum.count; k++) {
        Product product;
        if (!read_product(&flattening->model->graph, sum.node[k], sum.weight[k], &product) ||
            is_square_of_one_variable(product))
            continue;
        couple(flattening, product.left);
        couple(flattening, product.right);
        products += (double)product.left.count * product.right.count;
    }
    bool has_binary = false;
    for (int k = 0; k < flattening->count; k++)
        has_binary |= model_is_binary(flattening->model, flattening->coupled[k]);
    return has_binary ? pow(flattening->count, 3) + WORK_PER_PRODUCT * products : INFINITY;
}

static void add_to_matrix(const Flattening *flattening, Product product, double sign, double *lower) {
    const Graph *graph = &flattening->model->graph;
    for (int p = 0; p < product.left.count; p++) {
        const int i = flattening->place[variable_of(graph, product.left, p)];
        for (int q = 0; i >= 0 && q < product.right.count; q++) {
            const int j = flattening->place[variable_of(graph, product.right, q)];
            const double value = sign * product.weight * product.left.weight[p] * product.right.weight[q];
            lower[i > j ? i * flattening->count + j : j * flattening->count + i] += i == j ? value : value / 2;
        }
    }
}

/* Adds  weight * (z - z^2). */
static void add_bulge(Builder *builder, int function, int binary, double weight) {
    Graph *graph = builder_graph(builder);
    const int z = graph_variable(graph, binary);
    const int nodes[] = {z, graph_power(graph, z, 2)};
    pollard_builder_add_expression(builder, function, graph_sum(graph, 0, 2, nodes, (const double[]){weight, -weight}));
}

/* `sign` times the function is convex. Returns whether anything was added. */
static bool flatten_coupled(Flattening *flattening, int function, Terms sum, double sign) {
    const int size = flattening->count;
    Arena arena = {0};
    DiagonalSplit split = {size, ARENA_NEW(&arena, double, (size_t)size *size), ARENA_NEW(&arena, bool, size),
                           ARENA_NEW(&arena, double, size), ARENA_NEW(&arena, double, 2 * size)};
    bool added = false;
    if (!arena.failed) {
        for (int k = 0; k < sum.count; k++) {
            Product product;
            if (read_product(&flattening->model->graph, sum.node[k], sum.weight[k], &product)) {
                add_to_matrix(flattening, product, sign, split.lower);
            }
        }
        for (int k = 0; k < size; k++) split.may_give[k] = model_is_binary(flattening->model, flattening->coupled[k]);
        split_diagonal(&split, flattening->limits);
        for (int k = 0; k < size; k++) {
            if (!(split.taken[k] > 0)) continue;
            add_bulge(flattening->builder, function, flattening->coupled[k], sign * split.taken[k]);
            added = true;
        }
    }
    flattening->arena.failed |= arena.failed;
    arena_free(&arena);
    return added;
}

/* If the term is the square of a binary that is not coupled, adds the line through its two values. */
static bool add_as_line(Flattening *flattening, int function, Terms sum, int k) {
    Product product;
    if (!read_product(&flattening->model->graph, sum.node[k], sum.weight[k], &product) ||
        !is_square_of_one_variable(product))
        return false;
    const int j = variable_of(&flattening->model->graph, product.left, 0);
    if (flattening->place[j] >= 0 || !model_is_binary(flattening->model, j)) return false;
    const double left = product.left.weight[0];
    const double right = product.right.weight[0];
    const double slope = product.weight * (left * (right + product.right.constant) + right * product.left.constant);
    pollard_builder_add_linear(flattening->builder, function, 1, &j, &slope);
    builder_add_constant(flattening->builder, function,
                         product.weight * product.left.constant * product.right.constant);
    return true;
}

static void add_function(Flattening *flattening, int function) {
    const Model *model = flattening->model;
    Builder *builder = flattening->builder;
    const int expression = model_expression(model, function);
    if (expression == NO_NODE) return;
    const Terms sum = graph_terms(&model->graph, &expression);
    const double work = find_coupled(flattening, sum);
    bool changed = false;
    builder_add_constant(builder, function, sum.constant);
    for (int k = 0; k < sum.count; k++) {
        if (add_as_line(flattening, function, sum, k)) {
            changed = true;
        } else {
            const int term = builder_imported(builder, sum.node[k]);
            pollard_builder_add_expression(builder, function,
                                           graph_affine(builder_graph(builder), sum.weight[k], term, 0));
        }
    }
    const Curvature curvature =
        function == POLLARD_OBJECTIVE ? model->objective_curvature : model->row_curvature[function];
    if (flattening->work + work <= MOST_WORK) {
        flattening->work += work;
        changed |= flatten_coupled(flattening, function, sum, curvature == CURVATURE_CONVEX ? 1 : -1);
    }
    if (!changed) builder_set_curvature(builder, function, curvature);
    flattening->changed |= changed;
}

/* A quick test that spares most models a copy. */
static bool has_squared_binary(const Model *model) {
    const Graph *graph = &model->graph;
    for (int number = 0; number < graph->nodes; number++) {
        Product product;
        if (!read_product(graph, number, 1, &product)) continue;
        for (int k = 0; k < product.left.count; k++) {
            if (model_is_binary(model, variable_of(graph, product.left, k))) return true;
        }
    }
    return false;
}

static pollard_code build(Flattening *flattening, Stage *stage) {
    const Model *model = flattening->model;
    flattening->coupled = ARENA_NEW(&flattening->arena, int, model->variables);
    flattening->place = ARENA_NEW(&flattening->arena, int, model->variables);
    if (flattening->arena.failed) return fail_memory();
    for (int j = 0; j < model->variables; j++) flattening->place[j] = -1;
    TRY(stage_copy_linear_parts(stage, 0, 0, &flattening->builder));
    builder_import(flattening->builder, model, NULL);
    for (int i = POLLARD_OBJECTIVE; i < model->rows; i++) add_function(flattening, i);
    if (flattening->arena.failed) return fail_memory();
    return flattening->changed ? stage_finish(stage, flattening->builder, flattening->limits) : POLLARD_OK;
}

pollard_code flatten_binary_squares(Stage *stage, const Options *options, Limits *limits) {
    (void)options;
    if (!stage->source->convex || !has_squared_binary(stage->source)) return POLLARD_OK;
    Flattening flattening = {.model = stage->source, .limits = limits};
    const pollard_code code = build(&flattening, stage);
    pollard_builder_free(flattening.builder);
    arena_free(&flattening.arena);
    return code;
}
