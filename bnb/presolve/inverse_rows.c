/* For positive variables and p < 0, the rows  y >= c x^p  and  x >= (y / c)^(1/p)  say the same. Models state both so
 * that an outer approximation gets more tangents. An SQP gains nothing by that, and gets two nearly parallel rows. */
#include "base/numeric.h"
#include "bnb/presolve/reductions.h"

static const double SAME_NUMBER = 1e-13;
enum { LONGEST_COLUMN = 1000 };

/* above >= factor * base^exponent */
typedef struct {
    int above, base;
    double factor, exponent;
} Hyperbola;

static bool read_hyperbola(Sheet *sheet, int i, Hyperbola *hyperbola) {
    const SheetRow *row = &sheet->row[i];
    const Graph *graph = &sheet->stage->source->graph;
    if (row->removed || row->expression == NO_NODE || row->size != 1) return false;
    const Terms terms = graph_terms(graph, &row->expression);
    if (terms.count != 1 || graph->node[terms.node[0]].operation != OP_POWER) return false;
    const Node *base = &graph->node[graph_argument(graph, terms.node[0], 0)];
    if (base->operation != OP_VARIABLE) return false;

    const SparseRow linear = sheet_entries(sheet, i);
    const bool is_upper = terms.weight[0] > 0;
    *hyperbola = (Hyperbola){linear.index[0], base->first, -terms.weight[0] / linear.value[0],
                             graph->node[terms.node[0]].number};
    return (is_upper ? row->upper : row->lower) == terms.constant && isinf(is_upper ? row->lower : row->upper) &&
           hyperbola->factor > 0 && hyperbola->exponent < 0 && sheet->lower[hyperbola->above] > 0 &&
           sheet->lower[hyperbola->base] > 0;
}

static bool implies(const Hyperbola *kept, const Hyperbola *other) {
    return other->base == kept->above && other->above == kept->base &&
           fabs(kept->exponent * other->exponent - 1) <= SAME_NUMBER &&
           other->factor <= (1 + SAME_NUMBER) * pow(kept->factor, -other->exponent);
}

void remove_inverse_rows(Sheet *sheet) {
    const Model *source = sheet->stage->source;
    for (int k = 0; k < source->nonlinear_row_count && sheet_goes_on(sheet); k++) {
        const int i = source->nonlinear_rows[k];
        Hyperbola kept;
        if (!read_hyperbola(sheet, i, &kept) || sheet->column[kept.base].size > LONGEST_COLUMN) continue;
        const int *rows = sheet_rows_of(sheet, kept.base);
        for (int r = 0; r < sheet->column[kept.base].size; r++) {
            Hyperbola other;
            if (rows[r] == i || !read_hyperbola(sheet, rows[r], &other) || !implies(&kept, &other)) continue;
            sheet_remove_row(sheet, rows[r]);
            break;
        }
    }
}
