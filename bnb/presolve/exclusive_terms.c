/* Two nonlinear rows  g + s <= b  and  g + t <= b  become  g + s + t <= b  if the terms s and t are never negative and
 * never both positive. That is one row fewer, and tighter where the relaxation shares a choice out. */
#include "bnb/presolve/reductions.h"

enum { MOST_OWN_TERMS = 32 };

typedef struct {
    Sheet *sheet;
    const int *choice;
    int *switch_of; /* per variable: a binary of a choice without which it is 0, or -1 */
} Exclusion;

/* The terms of a row whose variables the other row lacks. */
typedef struct {
    int count;
    int index[MOST_OWN_TERMS];
    double value[MOST_OWN_TERMS];
} OwnTerms;

/* Looks for  x <= u z  with x >= 0. */
static void note_switch(Exclusion *exclusion, int i) {
    Sheet *sheet = exclusion->sheet;
    const SheetRow *row = &sheet->row[i];
    if (row->removed || row->expression != NO_NODE || row->size != 2) return;
    const SparseRow entries = sheet_entries(sheet, i);
    for (int k = 0; k < 2; k++) {
        const int variable = entries.index[k];
        const int binary = entries.index[1 - k];
        const bool is_capped = (entries.value[k] > 0 ? row->upper : row->lower) == 0;
        if (is_capped && sheet->lower[variable] == 0 && exclusion->choice[binary] >= 0 &&
            exclusion->switch_of[variable] < 0) {
            exclusion->switch_of[variable] = binary;
        }
    }
}

/* Returns false unless each term of the row is also the other's, or is switched and uses up the row's room. */
static bool find_own_terms(const Exclusion *exclusion, int i, int other, OwnTerms *own) {
    const SparseRow entries = sheet_entries(exclusion->sheet, i);
    const bool has_upper = isfinite(exclusion->sheet->row[i].upper);
    own->count = 0;
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        const double shared = sheet_coefficient(exclusion->sheet, other, j);
        if (shared == entries.value[k]) continue;
        if (shared != 0 || exclusion->switch_of[j] < 0 || (entries.value[k] > 0) != has_upper) return false;
        if (own->count == MOST_OWN_TERMS) return false;
        own->index[own->count] = j;
        own->value[own->count++] = entries.value[k];
    }
    return true;
}

static bool exclude_each_other(const Exclusion *exclusion, const OwnTerms *first, const OwnTerms *second) {
    for (int p = 0; p < first->count; p++) {
        const int one = exclusion->switch_of[first->index[p]];
        for (int q = 0; q < second->count; q++) {
            const int other = exclusion->switch_of[second->index[q]];
            if (one == other || exclusion->choice[one] != exclusion->choice[other]) return false;
        }
    }
    return true;
}

static bool merge_into(const Exclusion *exclusion, int kept, int i) {
    Sheet *sheet = exclusion->sheet;
    OwnTerms first;
    OwnTerms second;
    if (sheet->row[kept].lower != sheet->row[i].lower || sheet->row[kept].upper != sheet->row[i].upper ||
        !find_own_terms(exclusion, kept, i, &first) || !find_own_terms(exclusion, i, kept, &second) ||
        !exclude_each_other(exclusion, &first, &second)) {
        return false;
    }
    for (int k = 0; k < second.count; k++) sheet_set_coefficient(sheet, kept, second.index[k], second.value[k]);
    sheet->row[kept].has_new_multiplier = true;
    sheet_remove_row(sheet, i);
    return true;
}

void merge_exclusive_terms(Sheet *sheet) {
    const Model *source = sheet->stage->source;
    if (source->nonlinear_row_count < 2) return;
    Exclusion exclusion = {sheet, find_choices(sheet), ARENA_NEW(&sheet->arena, int, sheet->variables)};
    int *last_row = ARENA_NEW(&sheet->arena, int, source->graph.nodes); /* with this expression, plus 1 */
    if (sheet->arena.failed) return;
    for (int j = 0; j < sheet->variables; j++) exclusion.switch_of[j] = exclusion.choice[j] >= 0 ? j : -1;
    for (int i = 0; i < sheet->rows; i++) note_switch(&exclusion, i);
    for (int k = 0; k < source->nonlinear_row_count && sheet_goes_on(sheet); k++) {
        const int i = source->nonlinear_rows[k];
        const SheetRow *row = &sheet->row[i];
        if (row->removed || isinf(row->lower) == isinf(row->upper)) continue;
        int *last = &last_row[row->expression];
        if (*last == 0 || !merge_into(&exclusion, *last - 1, i)) *last = i + 1;
    }
}
