/* From a sheet to its stage's reduced model. */
#include "base/error.h"
#include "bnb/presolve/sheet.h"

static void add_variables(Sheet *sheet, Builder *builder) {
    Stage *stage = sheet->stage;
    for (int j = 0; j < sheet->variables; j++) {
        if (sheet->column[j].removed) continue;
        stage->replacement[j].variable = stage_keep_variable(stage, builder, j, sheet->lower[j], sheet->upper[j]);
    }
    /* A variable was replaced by one that was then still there, so going backwards resolves every chain. */
    for (int k = stage->elimination_count - 1; k >= 0; k--) {
        Replacement *by = &stage->replacement[stage->eliminations[k].variable];
        if (by->variable < 0) continue;
        const Replacement next = stage->replacement[by->variable];
        *by = (Replacement){next.variable, by->scale * next.scale, by->scale * next.offset + by->offset};
    }
}

static void add_rows(Sheet *sheet, Builder *builder, int *index) {
    Stage *stage = sheet->stage;
    const Model *source = stage->source;
    for (int i = 0; i < sheet->rows; i++) {
        const SheetRow *row = &sheet->row[i];
        if (row->removed) continue;
        const int kept = pollard_builder_add_row(builder, source->row_name[i], row->lower, row->upper);
        if (kept < 0) return;
        stage->source_row[kept] = row->has_new_multiplier ? -1 : i;
        const SparseRow entries = sheet_entries(sheet, i);
        for (int k = 0; k < entries.count; k++) index[k] = stage->replacement[entries.index[k]].variable;
        pollard_builder_add_linear(builder, kept, entries.count, index, entries.value);
        if (row->expression == NO_NODE) continue;
        builder_add_imported(builder, kept, row->expression);
        builder_set_curvature(builder, kept, source->row_curvature[i]);
    }
}

static void add_objective(const Sheet *sheet, Builder *builder) {
    const Model *source = sheet->stage->source;
    for (int j = 0; j < sheet->variables; j++) {
        const double *cost = &sheet->column[j].cost;
        if (*cost == 0) continue;
        pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, &sheet->stage->replacement[j].variable, cost);
    }
    builder_add_constant(builder, POLLARD_OBJECTIVE, sheet->cost_constant);
    builder_add_imported(builder, POLLARD_OBJECTIVE, source->objective_expression);
    Curvature curvature = source->objective_curvature;
    for (int i = 0; i < sheet->rows; i++) {
        const SheetRow *row = &sheet->row[i];
        if (row->objective_weight == 0 || row->expression == NO_NODE) continue;
        const int image = builder_imported(builder, row->expression);
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                       graph_affine(builder_graph(builder), row->objective_weight, image, 0));
        curvature &= row->objective_weight > 0 ? source->row_curvature[i] : curvature_negated(source->row_curvature[i]);
    }
    builder_set_curvature(builder, POLLARD_OBJECTIVE, curvature);
}

pollard_code sheet_finish(Sheet *sheet) {
    Stage *stage = sheet->stage;
    stage->source_variable = ARENA_NEW(&stage->arena, int, sheet->variables);
    stage->source_row = ARENA_NEW(&stage->arena, int, sheet->rows);
    int *index = ARENA_NEW(&sheet->arena, int, sheet->variables);
    if (stage->arena.failed || sheet->arena.failed) return fail_memory();
    Builder *builder = NULL;
    TRY(pollard_builder_create(&builder));
    add_variables(sheet, builder);
    builder_import(builder, stage->source, stage->replacement);
    add_rows(sheet, builder, index);
    add_objective(sheet, builder);
    const pollard_code code = stage_finish(stage, builder, sheet->limits);
    pollard_builder_free(builder);
    return code;
}
