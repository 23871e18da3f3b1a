/* Runs the passes, each of which is a stage from one model to the next, and leads points through the chain. */
#include "bnb/presolve/presolve.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/presolve/binary_squares.h"
#include "bnb/presolve/duals.h"
#include "bnb/presolve/hulls.h"
#include "bnb/presolve/kinks.h"
#include "bnb/presolve/perspective_objective.h"
#include "bnb/presolve/reductions.h"

#include <stdlib.h>

enum { MOST_PASSES = 4, MOST_SWEEPS = 20 };
/* Another pass follows if this one made as many edits as this share of the rows and variables. */
static const double FRUITFUL_SHARE = 0.02;

struct Presolve {
    const Model *user;
    Options options;
    Stage *first, *last;
    bool infeasible;
};

void presolve_free(Presolve *presolve) {
    if (!presolve) return;
    while (presolve->last) {
        Stage *stage = presolve->last;
        presolve->last = stage->earlier;
        stage_free(stage);
    }
    free(presolve);
}

static const Model *latest_model(const Presolve *presolve) {
    return presolve->last ? presolve->last->reduced : presolve->user;
}

const Model *presolve_model(const Presolve *presolve) {
    return presolve->infeasible ? NULL : latest_model(presolve);
}

/* Takes over the stage, and keeps it if it made a model. */
static void append(Presolve *presolve, Stage *stage) {
    if (!stage->reduced) {
        stage_free(stage);
        return;
    }
    stage->earlier = presolve->last;
    *(presolve->last ? &presolve->last->later : &presolve->first) = stage;
    presolve->last = stage;
}

/* Without a tree one local solve follows, and reductions that move its start or change its variables could hurt. */
static bool needs_tree(const Model *model) {
    return model->integers > 0 || model->sos.rows > 0;
}

static void sweep(Sheet *sheet, bool for_tree) {
    for (int sweeps = 0; sweeps < MOST_SWEEPS && sheet_goes_on(sheet); sweeps++) {
        const int before = sheet->changes;
        reduce_rows(sheet);
        fix_unlocked_variables(sheet);
        inline_objective_rows(sheet);
        if (for_tree) tighten_coefficients(sheet);
        if (for_tree) aggregate_variables(sheet);
        if (sheet->changes == before) reduce_parallel_rows(sheet);
        if (sheet->changes == before) break;
    }
}

static pollard_code use_intervals(Sheet *sheet, bool for_tree) {
    const Model *source = sheet->stage->source;
    Propagator *propagator = NULL;
    TRY(propagator_create(source, sheet->options->feasibility_tolerance, true, &propagator));
    propagator_set_limits(propagator, sheet->limits);
    for (int k = 0; k < source->nonlinear_row_count && sheet_goes_on(sheet); k++) {
        SheetRow *row = &sheet->row[source->nonlinear_rows[k]];
        const Interval range = propagator_expression_range(propagator, source->nonlinear_rows[k]);
        if (!(range.lower <= range.upper)) continue;
        row->expression_least = range.lower;
        row->expression_most = range.upper;
    }
    if (for_tree && sheet_goes_on(sheet)) propagate_bounds(sheet, propagator);
    if (for_tree && sheet->options->probing && sheet_goes_on(sheet)) probe_binaries(sheet, propagator);
    const bool lacked_memory = propagator_lacked_memory(propagator);
    propagator_free(propagator);
    return lacked_memory ? fail_memory() : POLLARD_OK;
}

static pollard_code reduce(Sheet *sheet, const double *lower, const double *upper, bool for_tree) {
    for (int j = 0; j < sheet->variables && !sheet->infeasible; j++) {
        sheet_tighten(sheet, j, lower[j], upper[j], SHEET_NEGLIGIBLE);
    }
    if (for_tree) exclude_poles(sheet);
    if (for_tree) remove_inverse_rows(sheet);
    if (sheet_goes_on(sheet)) TRY(use_intervals(sheet, for_tree));
    sweep(sheet, for_tree);
    if (for_tree && sheet_goes_on(sheet)) merge_exclusive_terms(sheet);
    if (sheet->arena.failed || sheet->stage->arena.failed) return fail_memory();
    return sheet->changes > 0 && sheet_goes_on(sheet) ? sheet_finish(sheet) : POLLARD_OK;
}

static pollard_code run_pass(Presolve *presolve, const double *lower, const double *upper, Limits *limits,
                             bool *fruitful) {
    const Model *source = latest_model(presolve);
    Stage *stage = stage_create(source);
    if (!stage) return fail_memory();
    Sheet sheet;
    pollard_code code = sheet_create(&sheet, stage, &presolve->options, limits);
    if (code == POLLARD_OK) code = reduce(&sheet, lower, upper, needs_tree(presolve->user));
    presolve->infeasible = code == POLLARD_OK && sheet.infeasible;
    const Model *reduced = stage->reduced;
    /* Fixed variables may have made rows linear, and only a new pass sees that. */
    *fruitful =
        reduced && (reduced->nonlinear_row_count < source->nonlinear_row_count ||
                    (needs_tree(reduced) && sheet.changes >= FRUITFUL_SHARE * (source->rows + source->variables)));
    sheet_destroy(&sheet);
    append(presolve, stage);
    return code;
}

static void report(const Presolve *presolve, const Model *before) {
    const Model *after = latest_model(presolve);
    if (presolve->infeasible || after == before) return;
    log_line(&presolve->options, LOG_NORMAL,
             "Presolved to %d variables (%d integer), %d rows (%d nonlinear), %d entries", after->variables,
             after->integers, after->rows, after->nonlinear_row_count, sparse_entries(&after->linear));
}

static pollard_code run_passes(Presolve *presolve, const double *lower, const double *upper, Limits *limits) {
    bool fruitful = true;
    for (int passes = 0; passes < MOST_PASSES && fruitful && !limits_reached(limits); passes++) {
        const Model *model = latest_model(presolve);
        TRY(run_pass(presolve, passes == 0 ? lower : model->lower, passes == 0 ? upper : model->upper, limits,
                     &fruitful));
    }
    return POLLARD_OK;
}

static bool is_enabled(const Presolve *presolve) {
    return presolve->options.presolve && !presolve->user->has_callbacks;
}

typedef pollard_code (*Reformulation)(Stage *stage, const Options *options, Limits *limits);

static pollard_code reformulate(Presolve *presolve, Reformulation reformulation, Limits *limits) {
    if (presolve->infeasible || limits_reached(limits)) return POLLARD_OK;
    Stage *stage = stage_create(latest_model(presolve));
    if (!stage) return fail_memory();
    const pollard_code code = reformulation(stage, &presolve->options, limits);
    append(presolve, stage);
    return code;
}

static pollard_code run_first(Presolve *presolve, Limits *limits) {
    TRY(reformulate(presolve, lift_kinks, limits));
    TRY(reformulate(presolve, fold_hulls, limits));
    TRY(run_passes(presolve, latest_model(presolve)->lower, latest_model(presolve)->upper, limits));
    /* The passes may have made the model convex, or removed what wanted a kink both ways. */
    TRY(reformulate(presolve, lift_kinks, limits));
    TRY(reformulate(presolve, flatten_binary_squares, limits));
    TRY(reformulate(presolve, shift_switched_squares, limits));
    report(presolve, presolve->user);
    return POLLARD_OK;
}

pollard_code presolve_create(const Model *model, const Options *options, Limits *limits, Presolve **presolve) {
    *presolve = calloc(1, sizeof **presolve);
    if (!*presolve) return fail_memory();
    **presolve = (Presolve){.user = model, .options = *options};
    const pollard_code code = is_enabled(*presolve) ? run_first(*presolve, limits) : POLLARD_OK;
    if (code != POLLARD_OK) {
        presolve_free(*presolve);
        *presolve = NULL;
    }
    return code;
}

pollard_code presolve_restart(Presolve *presolve, const double *lower, const double *upper, Limits *limits) {
    if (!is_enabled(presolve) || presolve->infeasible) return POLLARD_OK;
    const Model *before = latest_model(presolve);
    TRY(run_passes(presolve, lower, upper, limits));
    /* With fewer binaries left, each can give up more of its square. */
    if (latest_model(presolve) != before) TRY(reformulate(presolve, flatten_binary_squares, limits));
    report(presolve, before);
    return POLLARD_OK;
}

int presolve_user_variable(const Presolve *presolve, int variable) {
    for (const Stage *stage = presolve->last; stage && variable >= 0; stage = stage->earlier) {
        variable = stage->source_variable[variable];
    }
    return variable;
}

void presolve_reduce_point(Presolve *presolve, const double *user_x, double *x) {
    if (!presolve->first) vector_copy(x, user_x, presolve->user->variables);
    const double *source_x = user_x;
    for (Stage *stage = presolve->first; stage; stage = stage->later) {
        double *target = stage->later ? stage->later->source_x : x;
        stage_reduce_point(stage, source_x, target);
        source_x = target;
    }
}

static const double *restore(Presolve *presolve, const double *x) {
    for (Stage *stage = presolve->last; stage; stage = stage->earlier) x = stage_restore_point(stage, x);
    return x;
}

void presolve_restore_point(Presolve *presolve, const double *x, double *user_x) {
    vector_copy(user_x, restore(presolve, x), presolve->user->variables);
}

pollard_code presolve_restore_duals(Presolve *presolve, const double *x, const double *y, Limits *limits,
                                    double *user_y, double *user_z, bool *found) {
    for (int i = 0; i < presolve->user->rows; i++) user_y[i] = NAN;
    for (int i = 0; y && i < latest_model(presolve)->rows; i++) {
        int row = i;
        for (const Stage *stage = presolve->last; stage && row >= 0; stage = stage->earlier)
            row = stage->source_row[row];
        if (row >= 0) user_y[row] = y[i];
    }
    return find_multipliers(presolve->user, restore(presolve, x), limits, user_y, user_z, found);
}
