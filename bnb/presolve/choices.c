#include "bnb/presolve/reductions.h"

static bool is_choice(Sheet *sheet, int i) {
    const SheetRow *row = &sheet->row[i];
    if (row->removed || row->expression != NO_NODE || row->size < 2) return false;
    const SparseRow entries = sheet_entries(sheet, i);
    const double unit = entries.value[0];
    if ((unit > 0 ? row->upper : row->lower) != unit) return false;
    for (int k = 0; k < entries.count; k++) {
        if (entries.value[k] != unit || !sheet_is_binary(sheet, entries.index[k])) return false;
    }
    return true;
}

static void claim_variables(SparseRow entries, int row, bool all_or_none, int *choice) {
    for (int k = 0; all_or_none && k < entries.count; k++) {
        if (choice[entries.index[k]] >= 0) return;
    }
    for (int k = 0; k < entries.count; k++) {
        if (choice[entries.index[k]] < 0) choice[entries.index[k]] = row;
    }
}

int *find_choices(Sheet *sheet) {
    int *choice = ARENA_NEW(&sheet->arena, int, sheet->variables);
    if (!choice) return NULL;
    for (int j = 0; j < sheet->variables; j++) choice[j] = -1;
    /* Equations say more, so they go first. */
    for (int equations = 1; equations >= 0; equations--) {
        for (int i = 0; i < sheet->rows; i++) {
            if ((sheet->row[i].lower == sheet->row[i].upper) != equations || !is_choice(sheet, i)) continue;
            claim_variables(sheet_entries(sheet, i), i, equations, choice);
        }
    }
    return choice;
}
