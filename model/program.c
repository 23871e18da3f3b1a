/* Sorts each function's terms into its quadratic form, its ridges and the tape. */
#include "model/program.h"

enum { NOT_POLYNOMIAL = 3 };

typedef struct {
    Arena scratch;
    Progress progress;
    Model *model;
    const Graph *graph;
    Program *program;
    TapePlaces places;
    int *slot;     /* of each variable in the current function's gradient */
    int *form_row; /* of each variable, the newest, plus 1 */
} Compiler;

typedef struct {
    int first, second; /* -1 if the node is not a product of two variables */
} Monomial;

static Monomial as_monomial(const Graph *graph, int node) {
    const Node *top = &graph->node[node];
    if (top->operation == OP_PRODUCT || (top->operation == OP_POWER && top->number == 2)) {
        const Node *first = &graph->node[graph_argument(graph, node, 0)];
        const Node *second = &graph->node[graph_argument(graph, node, top->count - 1)];
        const bool distinct = top->count == 1 || first != second;
        if (first->operation == OP_VARIABLE && second->operation == OP_VARIABLE && distinct) {
            return (Monomial){first->first, second->first};
        }
    }
    return (Monomial){-1, -1};
}

static bool is_ridge(const Graph *graph, int node) {
    return operation_is_unary(graph->node[node].operation) && graph_is_affine(graph, graph_argument(graph, node, 0));
}

static bool is_on_tape(const Graph *graph, int node) {
    return as_monomial(graph, node).first < 0 && !is_ridge(graph, node);
}

static Terms function_terms(const Model *model, int row) {
    const int *root = row == POLLARD_OBJECTIVE ? &model->objective_expression : &model->row_expression[row];
    return *root == NO_NODE ? (Terms){0} : graph_terms(&model->graph, root);
}

static FormRow *form_row_of(Compiler *c, int first_row, int variable) {
    Program *program = c->program;
    if (c->form_row[variable] <= first_row) {
        LIST_APPEND(&c->model->arena, program->form, (FormRow){.variable = variable, .slot = c->slot[variable]});
        c->form_row[variable] = program->form.count;
    }
    return c->model->arena.failed ? NULL : &program->form.at[c->form_row[variable] - 1];
}

/* Makes the form's rows, each with the number of its entries in `end`. */
static bool count_form(Compiler *c, Terms terms, int first_row) {
    for (int k = 0; k < terms.count; k++) {
        const Monomial monomial = as_monomial(c->graph, terms.node[k]);
        for (int side = 0; monomial.first >= 0 && side < 2; side++) {
            FormRow *row = form_row_of(c, first_row, side ? monomial.second : monomial.first);
            if (!row) return false;
            if (monomial.first == monomial.second) {
                row->diagonal += terms.weight[k];
            } else {
                row->end++;
            }
        }
    }
    return true;
}

static void compile_form(Compiler *c, Terms terms) {
    Program *program = c->program;
    const int first_row = program->form.count;
    if (!count_form(c, terms, first_row)) return;
    int entries = program->form_entry.count;
    for (int k = first_row; k < program->form.count; k++) {
        const int count = program->form.at[k].end;
        program->form.at[k].end = entries;
        entries += count;
    }
    if (!ARENA_EXTEND(&c->model->arena, program->form_entry.at, program->form_entry.capacity, entries)) return;
    program->form_entry.count = entries;
    for (int k = 0; k < terms.count; k++) {
        const Monomial monomial = as_monomial(c->graph, terms.node[k]);
        if (monomial.first == monomial.second) continue;
        FormRow *first = &program->form.at[c->form_row[monomial.first] - 1];
        FormRow *second = &program->form.at[c->form_row[monomial.second] - 1];
        program->form_entry.at[first->end++] = (Coefficient){monomial.second, terms.weight[k]};
        program->form_entry.at[second->end++] = (Coefficient){monomial.first, terms.weight[k]};
    }
}

static void compile_ridge(Compiler *c, int node, double weight) {
    Program *program = c->program;
    const Node *top = &c->graph->node[node];
    const Terms inner = graph_terms(c->graph, &c->graph->argument[top->first]);
    LIST_APPEND(
        &c->model->arena, program->ridge,
        (Ridge){top->operation, program->ridge_entry.count, inner.count, -1, top->number, weight, inner.constant});
    for (int k = 0; k < inner.count; k++) {
        const int variable = c->graph->node[inner.node[k]].first;
        LIST_APPEND(&c->model->arena, program->ridge_entry, (RidgeEntry){variable, c->slot[variable], inner.weight[k]});
    }
    c->progress.work += inner.count;
}

static void compile_tape_term(Compiler *c, int node, double weight) {
    Program *program = c->program;
    LIST_APPEND(&c->model->arena, program->term, (Coefficient){c->places.value[node], weight});
    for (int k = 0; k < c->places.count[node]; k++) {
        const int from = c->places.first[node] + k;
        LIST_APPEND(&c->model->arena, program->scatter,
                    (Scatter){c->slot[program->gradient.at[from].index], from, weight});
    }
    c->progress.work += c->places.count[node];
}

static void start_function(Program *program, int function, int row) {
    program->function[function] =
        (Function){row, program->form.count, program->ridge.count, program->term.count, program->scatter.count, 0};
}

static int function_row(const Model *model, int function) {
    return function == 0 ? POLLARD_OBJECTIVE : model->nonlinear_rows[function - 1];
}

static pollard_code compile_function(Compiler *c, int function) {
    const Sparse *linear = &c->model->linear;
    const int row = function_row(c->model, function);
    if (row == POLLARD_OBJECTIVE) {
        for (int j = 0; j < c->model->variables; j++) c->slot[j] = j;
    } else {
        for (int k = linear->start[row]; k < linear->start[row + 1]; k++) c->slot[linear->index[k]] = k;
    }
    start_function(c->program, function, row);
    const Terms terms = function_terms(c->model, row);
    compile_form(c, terms);
    for (int k = 0; k < terms.count && !c->model->arena.failed; k++) {
        if (as_monomial(c->graph, terms.node[k]).first < 0) {
            (is_ridge(c->graph, terms.node[k]) ? compile_ridge : compile_tape_term)(c, terms.node[k], terms.weight[k]);
        }
        if (c->program->ridge_entry.count + c->program->scatter.count > GRAPH_MAX_ARGUMENTS) {
            return fail_large_derivatives();
        }
        TRY(progress_check(&c->progress, 1));
    }
    return c->model->arena.failed ? fail_memory() : POLLARD_OK;
}

static pollard_code place_callback_gradients(Model *model) {
    const Sparse *variables = &model->callbacks.variables;
    int *slot = ARENA_COPY(&model->arena, int, variables->index, sparse_entries(variables));
    if (!slot) return fail_memory();
    for (int term = 0; term < variables->rows; term++) {
        const int row = model->callbacks.row[term];
        for (int k = variables->start[term]; row != POLLARD_OBJECTIVE && k < variables->start[term + 1]; k++) {
            slot[k] = sparse_find(&model->linear, row, variables->index[k]);
        }
    }
    model->program->callback_slot = slot;
    return POLLARD_OK;
}

static int degree_of(const Graph *graph, int node, const int *degree) {
    const Node *top = &graph->node[node];
    int largest = 0;
    int total = 0;
    for (int k = 0; k < top->count; k++) {
        const int own = degree[graph_argument(graph, node, k)];
        largest = own > largest ? own : largest;
        total += own;
    }
    if (top->operation == OP_VARIABLE) return 1;
    if (top->operation == OP_CONSTANT || top->operation == OP_SUM) return largest;
    const bool product = top->operation == OP_PRODUCT || (top->operation == OP_POWER && top->number == 2);
    return product && total == top->count && largest == 1 ? 2 : NOT_POLYNOMIAL;
}

static pollard_code classify_objective(Compiler *c) {
    Model *model = c->model;
    int *degree = ARENA_NEW(&c->scratch, int, model->objective_expression + 1);
    if (!degree) return fail_memory();
    for (int node = 0; node <= model->objective_expression; node++) degree[node] = degree_of(c->graph, node, degree);
    model->objective_is_quadratic =
        model->objective_expression == NO_NODE || degree[model->objective_expression] < NOT_POLYNOMIAL;
    for (int term = 0; term < model->callbacks.variables.rows; term++) {
        if (model->callbacks.row[term] == POLLARD_OBJECTIVE) model->objective_is_quadratic = false;
    }
    return POLLARD_OK;
}

static pollard_code compile(Compiler *c) {
    Model *model = c->model;
    const int functions = model->nonlinear_row_count + 1;
    Program *program = ARENA_NEW(&model->arena, Program, 1);
    Function *function = ARENA_NEW(&model->arena, Function, functions + 1);
    bool *wanted = ARENA_NEW(&c->scratch, bool, c->graph->nodes);
    c->slot = ARENA_NEW(&c->scratch, int, model->variables);
    c->form_row = ARENA_NEW(&c->scratch, int, model->variables);
    if (!program || !function || c->scratch.failed) return fail_memory();
    *program = (Program){.functions = functions, .function = function};
    model->program = c->program = program;
    for (int f = 0; f < functions; f++) {
        const Terms terms = function_terms(model, function_row(model, f));
        for (int k = 0; k < terms.count; k++) wanted[terms.node[k]] = is_on_tape(c->graph, terms.node[k]);
        TRY(progress_check(&c->progress, terms.count));
    }
    TRY(program_record_tape(model, wanted, &c->scratch, &c->progress, &c->places));
    for (int f = 0; f < functions; f++) TRY(compile_function(c, f));
    start_function(program, functions, model->rows);
    TRY(place_callback_gradients(model));
    TRY(classify_objective(c));
    TRY(progress_check(&c->progress, c->graph->nodes));
    return program_lay_out_hessian(model, &c->scratch, &c->progress);
}

pollard_code program_compile(Model *model, Limits *limits) {
    Compiler compiler = {.progress = {limits, 0}, .model = model, .graph = &model->graph};
    const pollard_code code = compile(&compiler);
    arena_free(&compiler.scratch);
    return code;
}
