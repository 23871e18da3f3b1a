/* Records the tape: its steps, the chain rule as a flat list, and the outer products that make its Hessian. */
#include "model/program.h"
#include "model/walk.h"

typedef struct {
    const Graph *graph;
    Arena *arena;
    Program *program;
    TapePlaces places;
    int *entry; /* of each variable in the gradients, the newest */
} Recorder;

static bool is_piecewise_constant(Operation operation) {
    return operation == OP_FLOOR || operation >= OP_ROUND;
}

static void record_constant_gradient(Recorder *r, int node) {
    const Terms terms = graph_terms(r->graph, &node);
    r->places.first[node] = r->program->gradient.count;
    r->places.count[node] = terms.count;
    for (int k = 0; k < terms.count; k++) {
        const int variable = r->graph->node[terms.node[k]].first;
        LIST_APPEND(r->arena, r->program->gradient, (Coefficient){variable, terms.weight[k]});
    }
}

/* The node's gradient has the variables of its arguments' gradients; `edge` is its first edge. */
static void record_chain_rule(Recorder *r, int node, int edge) {
    Program *program = r->program;
    const Node *top = &r->graph->node[node];
    const int first = program->gradient.count;
    const int arguments = is_piecewise_constant(top->operation) ? 0 : top->count;
    for (int k = top->operation == OP_IF; k < arguments && program->chain.count <= GRAPH_MAX_ARGUMENTS; k++) {
        const int argument = graph_argument(r->graph, node, k);
        for (int t = 0; t < r->places.count[argument]; t++) {
            const int from = r->places.first[argument] + t;
            const int variable = program->gradient.at[from].index;
            if (r->entry[variable] < first) {
                r->entry[variable] = program->gradient.count;
                LIST_APPEND(r->arena, program->gradient, (Coefficient){variable, 0});
            }
            LIST_APPEND(r->arena, program->chain, (Chain){r->entry[variable], from, edge + k});
            if (r->arena->failed) return;
        }
    }
    r->places.first[node] = first;
    r->places.count[node] = program->gradient.count - first;
}

/* For the second derivative by the arguments in places `a` and `b`. */
static void record_outer(Recorder *r, int node, int second, int a, int b) {
    const int left = graph_argument(r->graph, node, a);
    const int right = graph_argument(r->graph, node, b);
    const TapePlaces *places = &r->places;
    if (places->count[left] == 0 || places->count[right] == 0) return;
    LIST_APPEND(r->arena, r->program->outer,
                (Outer){.value = places->value[node],
                        .second = second + a + b,
                        .left = places->first[left],
                        .left_count = places->count[left],
                        .right = a == b ? -1 : places->first[right],
                        .right_count = places->count[right]});
}

static void record_outers(Recorder *r, int node, int second) {
    const Operation operation = r->graph->node[node].operation;
    const bool general = operation == OP_GENERAL_POWER || operation == OP_ATAN2;
    const bool curved = operation_is_unary(operation) && operation != OP_ABS && operation != OP_FLOOR;
    if (general || curved) record_outer(r, node, second, 0, 0);
    if (general || operation == OP_DIVIDE || operation == OP_PRODUCT) record_outer(r, node, second, 0, 1);
    if (general || operation == OP_DIVIDE) record_outer(r, node, second, 1, 1);
}

static void record_step(Recorder *r, int node) {
    Program *program = r->program;
    const Node *top = &r->graph->node[node];
    const Step step = {top->operation == OP_CONSTANT ? OP_SUM : top->operation, program->edge.count, top->count,
                       program->second_derivatives, top->number};
    r->places.value[node] = program->input.count + program->step.count;
    LIST_APPEND(r->arena, program->step, step);
    for (int k = top->first; k < top->first + top->count; k++) {
        LIST_APPEND(r->arena, program->edge,
                    (Coefficient){r->places.value[r->graph->argument[k]], r->graph->weight[k]});
    }
    if (graph_is_affine(r->graph, node)) return;
    program->second_derivatives += operation_is_binary(top->operation) ? 3 : operation_is_unary(top->operation);
    record_chain_rule(r, node, step.first);
    record_outers(r, node, step.second);
}

pollard_code program_record_tape(Model *model, bool *wanted, Arena *scratch, Progress *progress, TapePlaces *places) {
    const Graph *graph = &model->graph;
    Program *program = model->program;
    *places = (TapePlaces){ARENA_NEW(scratch, int, graph->nodes), ARENA_NEW(scratch, int, graph->nodes),
                           ARENA_NEW(scratch, int, graph->nodes)};
    Recorder recorder = {graph, &model->arena, program, *places, ARENA_NEW(scratch, int, model->variables)};
    if (scratch->failed) return fail_memory();
    for (int j = 0; j < model->variables; j++) recorder.entry[j] = -1;
    walk_spread(graph, wanted);
    for (int node = 0; node < graph->nodes; node++) {
        TRY(progress_check(progress, 1));
        if (!wanted[node] || !graph_is_affine(graph, node)) continue;
        record_constant_gradient(&recorder, node);
        if (graph->node[node].operation != OP_VARIABLE) continue;
        places->value[node] = program->input.count;
        LIST_APPEND(&model->arena, program->input, graph->node[node].first);
    }
    program->constant_gradients = program->gradient.count;
    for (int node = 0; node < graph->nodes && !model->arena.failed; node++) {
        if (!wanted[node] || graph->node[node].operation == OP_VARIABLE) continue;
        const int chains = program->chain.count;
        record_step(&recorder, node);
        if (program->chain.count > GRAPH_MAX_ARGUMENTS) return fail_large_derivatives();
        TRY(progress_check(progress, 1L + program->chain.count - chains));
    }
    return model->arena.failed ? fail_memory() : POLLARD_OK;
}
