/* Intervals are closed, so they leave k = 0 in the domain of log k or 1 / k. Branching would then reach a node that has
 * no value and no proof that it is empty. */
#include "bnb/presolve/reductions.h"

#include <math.h>

/* Beyond this, neighbouring integers may not be neighbouring doubles. */
static const double FARTHEST_POLE = 1e15;

/* The argument at whose 0 the node has no value, or NULL. */
static const int *singular_argument(const Graph *graph, const Node *node) {
    if (node->operation == OP_DIVIDE) return graph->argument + node->first + 1;
    const bool has_pole = node->operation == OP_LOG || (node->operation == OP_POWER && node->number < 0);
    return has_pole ? graph->argument + node->first : NULL;
}

static void exclude_pole(Sheet *sheet, Terms argument, bool must_be_positive) {
    const Node *inner = &sheet->stage->source->graph.node[argument.node[0]];
    if (inner->operation != OP_VARIABLE || !sheet->column[inner->first].integer) return;
    const int j = inner->first;
    const double slope = argument.weight[0];
    const double pole = round(-argument.constant / slope);
    const double value = argument.constant + slope * pole;
    if (!(fabs(pole) < FARTHEST_POLE) || (must_be_positive ? value > 0 : value != 0)) return;
    if (must_be_positive ? slope > 0 : pole == sheet->lower[j]) {
        sheet_tighten(sheet, j, pole + 1, INFINITY, 0);
    } else if (must_be_positive || pole == sheet->upper[j]) {
        sheet_tighten(sheet, j, -INFINITY, pole - 1, 0);
    }
}

void exclude_poles(Sheet *sheet) {
    const Graph *graph = &sheet->stage->source->graph;
    /* A branch that is not taken may be undefined. */
    for (int k = 0; k < graph->nodes; k++) {
        if (graph->node[k].operation == OP_IF) return;
    }
    for (int k = 0; k < graph->nodes && !sheet->infeasible; k++) {
        const int *argument = singular_argument(graph, &graph->node[k]);
        if (!argument || graph_terms(graph, argument).count != 1) continue;
        exclude_pole(sheet, graph_terms(graph, argument), graph->node[k].operation == OP_LOG);
    }
}
