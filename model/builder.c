/* The calls that fill a builder. finish.c makes the model. */
#include "base/error.h"
#include "base/number.h"
#include "model/draft.h"

#include <math.h>
#include <string.h>

pollard_code pollard_builder_create(pollard_builder **builder) {
    if (!builder) return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_builder_create needs a place for the builder");
    Arena arena = {0};
    *builder = ARENA_NEW(&arena, Builder, 1);
    if (!*builder) return fail_memory();
    (*builder)->arena = arena;
    return POLLARD_OK;
}

void pollard_builder_free(pollard_builder *builder) {
    if (!builder) return;
    graph_free(&builder->graph);
    arena_free(&builder->arena);
}

static bool has_failed(const Builder *builder) {
    return !builder || builder->code != POLLARD_OK || builder->arena.failed || builder->graph.arena.failed;
}

void draft_fail(Builder *builder, pollard_code code, const char *format, ...) {
    if (has_failed(builder)) return;
    va_list arguments;
    va_start(arguments, format);
    number_vformat(builder->message, sizeof builder->message, format, arguments);
    va_end(arguments);
    builder->code = code;
}

pollard_code draft_code(const Builder *builder) {
    if (builder->code != POLLARD_OK) return FAIL(builder->code, "%s", builder->message);
    if (builder->graph.too_large) {
        return FAIL(POLLARD_ERROR_UNSUPPORTED, "the expressions have more than %d terms", GRAPH_MAX_ARGUMENTS);
    }
    return has_failed(builder) ? fail_memory() : POLLARD_OK;
}

int draft_keep_name(Builder *builder, const char *name, size_t size) {
    const size_t needed = (size_t)builder->name_bytes + 1 + NAME_SIZE;
    if (size == 0 || !ARENA_EXTEND(&builder->arena, builder->names, builder->name_capacity, needed)) return 0;
    const int offset = builder->name_bytes + 1;
    const size_t length = text_clean_name(name, size, builder->names + offset);
    if (length == 0) return 0;
    builder->name_bytes = offset + (int)length;
    return offset;
}

/* Writes from the buffer's end, since printf would dominate the set-up of a large model without names. */
static const char *numbered_name(const char *prefix, int number, char buffer[NAME_SIZE]) {
    char *name = buffer + NAME_SIZE - 1;
    *name = '\0';
    do {
        *--name = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    for (size_t k = strlen(prefix); k > 0; k--) *--name = prefix[k - 1];
    return name;
}

const char *draft_variable_name(const Builder *builder, int variable, char buffer[NAME_SIZE]) {
    const int name = builder->variable[variable].name;
    return name ? builder->names + name : numbered_name("x", variable, buffer);
}

const char *draft_row_name(const Builder *builder, int row, char buffer[NAME_SIZE]) {
    const int name = row == POLLARD_OBJECTIVE ? builder->objective.name : builder->row[row].name;
    if (name) return builder->names + name;
    return row == POLLARD_OBJECTIVE ? "objective" : numbered_name("row", row, buffer);
}

static bool check_number(Builder *builder, const char *what, int number, int count) {
    if (number < 0 || number >= count) draft_fail(builder, POLLARD_ERROR_ARGUMENT, "there is no %s %d", what, number);
    return !has_failed(builder);
}

static bool check_variable(Builder *builder, int variable) {
    return builder && check_number(builder, "variable", variable, builder->variables);
}

static bool check_row(Builder *builder, int row) {
    if (has_failed(builder)) return false;
    return row == POLLARD_OBJECTIVE || check_number(builder, "row", row, builder->rows);
}

static bool check_list(Builder *builder, int count, const void *list) {
    if (count < 0 || (count > 0 && !list)) {
        draft_fail(builder, POLLARD_ERROR_ARGUMENT, "a list of %d entries is %s", count,
                   count < 0 ? "impossible" : "NULL");
    }
    return !has_failed(builder);
}

static bool check_size(Builder *builder, const char *what, int count) {
    if (count >= MODEL_MAX_SIZE) {
        draft_fail(builder, POLLARD_ERROR_UNSUPPORTED, "a model may have at most %d %s", MODEL_MAX_SIZE, what);
    }
    return !has_failed(builder);
}

static void append(Builder *builder, DraftList *list, DraftEntry entry) {
    if (list->count >= GRAPH_MAX_ARGUMENTS) {
        draft_fail(builder, POLLARD_ERROR_UNSUPPORTED, "a model may have at most %d terms", GRAPH_MAX_ARGUMENTS);
    } else if (ARENA_EXTEND(&builder->arena, list->entry, list->capacity, list->count + 1)) {
        list->entry[list->count++] = entry;
    }
}

bool draft_gather(Arena *arena, const DraftList *list, int rows, int columns, Sparse *matrix) {
    if (!sparse_allocate(arena, matrix, rows, columns, list->count)) return false;
    int *end = matrix->start;
    for (int k = 0; k < list->count; k++) end[list->entry[k].row < 0 ? rows - 1 : list->entry[k].row]++;
    for (int row = 0; row < rows; row++) end[row + 1] += end[row];
    for (int k = list->count - 1; k >= 0; k--) {
        const DraftEntry entry = list->entry[k];
        const int place = --end[entry.row < 0 ? rows - 1 : entry.row];
        matrix->index[place] = entry.index;
        matrix->value[place] = entry.value;
    }
    return true;
}

int pollard_builder_add_variable(pollard_builder *builder, const char *name, double lower, double upper, bool integer) {
    if (!builder || !check_size(builder, "variables", builder->variables) ||
        !ARENA_EXTEND(&builder->arena, builder->variable, builder->variable_capacity, builder->variables + 1)) {
        return -1;
    }
    const int kept = name ? draft_keep_name(builder, name, strlen(name)) : 0;
    builder->variable[builder->variables] =
        (DraftVariable){.lower = lower, .upper = upper, .name = kept, .integer = integer};
    return builder->variables++;
}

int pollard_builder_add_row(pollard_builder *builder, const char *name, double lower, double upper) {
    if (!builder || !check_size(builder, "rows", builder->rows) ||
        !ARENA_EXTEND(&builder->arena, builder->row, builder->row_capacity, builder->rows + 1)) {
        return -1;
    }
    const int kept = name ? draft_keep_name(builder, name, strlen(name)) : 0;
    builder->row[builder->rows] = (DraftRow){.lower = lower, .upper = upper, .name = kept};
    return builder->rows++;
}

void pollard_builder_set_start(pollard_builder *builder, int variable, double value) {
    if (!check_variable(builder, variable)) return;
    builder->variable[variable].start = value;
    builder->has_start = true;
}

void builder_set_bounds(Builder *builder, int variable, double lower, double upper) {
    if (!check_variable(builder, variable)) return;
    builder->variable[variable].lower = lower;
    builder->variable[variable].upper = upper;
}

void builder_set_priority(Builder *builder, int variable, double priority) {
    if (check_variable(builder, variable)) builder->variable[variable].priority = priority;
}

void builder_set_row_bounds(Builder *builder, int row, double lower, double upper) {
    if (!check_number(builder, "row", row, builder->rows)) return;
    builder->row[row].lower = lower;
    builder->row[row].upper = upper;
}

void builder_add_constant(Builder *builder, int row, double constant) {
    if (check_row(builder, row)) draft_row(builder, row)->constant += constant;
}

void builder_set_curvature(Builder *builder, int row, Curvature curvature) {
    if (check_row(builder, row)) draft_row(builder, row)->curvature = curvature;
}

void pollard_builder_set_maximise(pollard_builder *builder, bool maximise) {
    if (builder) builder->maximise = maximise;
}

void pollard_builder_add_linear(pollard_builder *builder, int row, int count, const int *variables,
                                const double *coefficients) {
    if (!check_row(builder, row) || !check_list(builder, count, variables) ||
        !check_list(builder, count, coefficients)) {
        return;
    }
    for (int k = 0; k < count && check_variable(builder, variables[k]); k++) {
        if (coefficients[k] != 0) append(builder, &builder->linear, (DraftEntry){row, variables[k], coefficients[k]});
    }
}

void pollard_builder_add_expression(pollard_builder *builder, int row, pollard_expression expression) {
    if (!check_row(builder, row) || !check_number(builder, "expression", expression, builder->graph.nodes)) return;
    const Node *node = &builder->graph.node[expression];
    if (node->operation == OP_CONSTANT) {
        draft_row(builder, row)->constant += node->number;
    } else {
        append(builder, &builder->expressions, (DraftEntry){row, expression, 1});
    }
}

void builder_add_sos(Builder *builder, int type, int count, const int *variables, const double *weights) {
    for (int k = 0; k < count && check_variable(builder, variables[k]); k++) {
        append(builder, &builder->members, (DraftEntry){builder->sets.count, variables[k], weights[k]});
    }
    append(builder, &builder->sets, (DraftEntry){.index = type});
}

Graph *builder_graph(Builder *builder) {
    return &builder->graph;
}

pollard_expression pollard_builder_constant(pollard_builder *builder, double value) {
    if (!isfinite(value)) draft_fail(builder, POLLARD_ERROR_ARGUMENT, "a constant is %g", value);
    return has_failed(builder) ? POLLARD_NO_EXPRESSION : graph_constant(&builder->graph, value);
}

pollard_expression pollard_builder_variable(pollard_builder *builder, int variable) {
    return check_variable(builder, variable) ? graph_variable(&builder->graph, variable) : POLLARD_NO_EXPRESSION;
}

static const Operation OPERATION_OF[] = {[POLLARD_MULTIPLY] = OP_PRODUCT,
                                         [POLLARD_MIN] = OP_MIN,
                                         [POLLARD_MAX] = OP_MAX,
                                         [POLLARD_DIVIDE] = OP_DIVIDE,
                                         [POLLARD_POWER] = OP_GENERAL_POWER,
                                         [POLLARD_ATAN2] = OP_ATAN2,
                                         [POLLARD_ABS] = OP_ABS,
                                         [POLLARD_EXP] = OP_EXP,
                                         [POLLARD_LOG] = OP_LOG,
                                         [POLLARD_SIN] = OP_SIN,
                                         [POLLARD_COS] = OP_COS,
                                         [POLLARD_TAN] = OP_TAN,
                                         [POLLARD_ASIN] = OP_ASIN,
                                         [POLLARD_ACOS] = OP_ACOS,
                                         [POLLARD_ATAN] = OP_ATAN,
                                         [POLLARD_SINH] = OP_SINH,
                                         [POLLARD_COSH] = OP_COSH,
                                         [POLLARD_TANH] = OP_TANH,
                                         [POLLARD_ASINH] = OP_ASINH,
                                         [POLLARD_ACOSH] = OP_ACOSH,
                                         [POLLARD_ATANH] = OP_ATANH};

static bool takes(pollard_operator operation, int count) {
    if (operation == POLLARD_ADD || operation == POLLARD_MULTIPLY) return true;
    if (operation == POLLARD_MIN || operation == POLLARD_MAX) return count > 0;
    return count == (operation < POLLARD_NEGATE ? 2 : 1);
}

static int apply_to_list(Builder *builder, Operation operation, int count, const int *arguments) {
    if (count == 0) return graph_constant(&builder->graph, 1);
    int *nodes = ARENA_COPY(&builder->arena, int, arguments, count);
    if (!nodes) return NO_NODE;
    const int result = graph_reduce(&builder->graph, operation, count, nodes);
    arena_release(&builder->arena, nodes);
    return result;
}

pollard_expression pollard_builder_apply(pollard_builder *builder, pollard_operator operation, int count,
                                         const pollard_expression *arguments) {
    if (!check_list(builder, count, arguments) ||
        !check_number(builder, "operator", (int)operation, POLLARD_ATANH + 1)) {
        return POLLARD_NO_EXPRESSION;
    }
    Graph *graph = &builder->graph;
    if (!takes(operation, count)) {
        draft_fail(builder, POLLARD_ERROR_ARGUMENT, "operator %d cannot take %d arguments", (int)operation, count);
        return POLLARD_NO_EXPRESSION;
    }
    for (int k = 0; k < count; k++) {
        if (!check_number(builder, "expression", arguments[k], graph->nodes)) return POLLARD_NO_EXPRESSION;
    }
    switch (operation) {
    case POLLARD_ADD: return graph_sum(graph, 0, count, arguments, NULL);
    case POLLARD_SUBTRACT: return graph_sum(graph, 0, 2, arguments, (double[]){1, -1});
    case POLLARD_NEGATE: return graph_affine(graph, -1, arguments[0], 0);
    case POLLARD_SQRT: return graph_power(graph, arguments[0], 0.5);
    case POLLARD_LOG10: return graph_affine(graph, 1 / log(10), graph_unary(graph, OP_LOG, arguments[0]), 0);
    default: break;
    }
    if (operation_is_unary(OPERATION_OF[operation])) return graph_unary(graph, OPERATION_OF[operation], arguments[0]);
    if (count == 2) return graph_binary(graph, OPERATION_OF[operation], arguments[0], arguments[1]);
    return apply_to_list(builder, OPERATION_OF[operation], count, arguments);
}

static int import_variable(Builder *builder, Replacement by) {
    if (by.variable < 0) return pollard_builder_constant(builder, by.offset);
    return graph_affine(&builder->graph, by.scale, pollard_builder_variable(builder, by.variable), by.offset);
}

void builder_import(Builder *builder, const Model *model, const Replacement *replacement) {
    const Graph *source = &model->graph;
    if (model->has_callbacks) draft_fail(builder, POLLARD_ERROR_UNSUPPORTED, "a model with callbacks cannot be copied");
    if (has_failed(builder) || !ARENA_RESIZE(&builder->arena, builder->image, source->nodes)) return;
    for (int node = 0; node < source->nodes; node++) {
        const int variable = source->node[node].first;
        if (source->node[node].operation != OP_VARIABLE) {
            builder->image[node] = graph_copy_node(&builder->graph, source, node, builder->image);
        } else {
            builder->image[node] =
                import_variable(builder, replacement ? replacement[variable] : (Replacement){variable, 1, 0});
        }
    }
    builder->imported_nodes = source->nodes;
}

int builder_imported(const Builder *builder, int node) {
    return node >= 0 && node < builder->imported_nodes ? builder->image[node] : NO_NODE;
}

void builder_add_imported(Builder *builder, int row, int node) {
    if (node == NO_NODE || !check_number(builder, "imported node", node, builder->imported_nodes)) return;
    pollard_builder_add_expression(builder, row, builder->image[node]);
}

void pollard_builder_add_callback_term(pollard_builder *builder, int row, int count, const int *variables,
                                       pollard_curvature curvature) {
    if (!check_row(builder, row) || !check_list(builder, count, variables) ||
        !check_number(builder, "curvature", (int)curvature, POLLARD_CONCAVE + 1)) {
        return;
    }
    for (int k = 0; k < count && check_variable(builder, variables[k]); k++) {
        append(builder, &builder->term_variables, (DraftEntry){builder->terms.count, variables[k], 0});
    }
    append(builder, &builder->terms, (DraftEntry){row, (int)curvature, 0});
}

void pollard_builder_set_callbacks(pollard_builder *builder, pollard_values_callback values,
                                   pollard_gradients_callback gradients, void *data) {
    if (!builder) return;
    builder->callbacks.values = values;
    builder->callbacks.gradients = gradients;
    builder->callbacks.data = data;
}

void pollard_builder_set_hessian(pollard_builder *builder, pollard_hessian_callback hessian, int count,
                                 const int *first, const int *second) {
    if (!check_list(builder, count, first) || !check_list(builder, count, second)) return;
    Callbacks *callbacks = &builder->callbacks;
    arena_release(&builder->arena, callbacks->hessian_first);
    arena_release(&builder->arena, callbacks->hessian_second);
    callbacks->hessian = hessian;
    callbacks->hessian_count = hessian ? count : 0;
    callbacks->hessian_first = ARENA_COPY(&builder->arena, int, first, count);
    callbacks->hessian_second = ARENA_COPY(&builder->arena, int, second, count);
}
