/* A worksheet: an editable copy of a model, on which the reductions work. Rows and variables keep the source's numbers,
 * and each edit notes its way back in the stage. Edits do nothing more once memory has run out. */
#ifndef BNB_PRESOLVE_SHEET_H
#define BNB_PRESOLVE_SHEET_H

#include "bnb/presolve/stage.h"

/* Bounds and activities this close count as equal. It is far below any feasibility tolerance that a solve can meet on
 * rows of ordinary size, and far above rounding. */
#define SHEET_NEGLIGIBLE 1e-9

typedef struct {
    int size;            /* entries that are not 0 */
    int count, capacity; /* entries stored, ascending by variable; see sheet_entries */
    int *index;
    double *value;
    double lower, upper;
    double drift;                             /* the rounding error that substitutions may have left in the bounds */
    int expression;                           /* the source's, or NO_NODE */
    double expression_least, expression_most; /* within the source's bounds; 0 without an expression */
    double objective_weight;                  /* with which the expression was added to the objective */
    bool removed;
    bool has_new_multiplier; /* it defined a variable or took in another row, so the source's is no guide */
} SheetRow;

typedef struct {
    int size;            /* rows that it is in */
    int count, capacity; /* rows listed; see sheet_rows_of */
    int *rows;
    double cost;
    bool integer, nonlinear, removed;
    bool in_sos; /* then it stays, and no reduction may move it for the objective's sake */
} SheetColumn;

typedef struct {
    Arena arena;
    Stage *stage;
    const Options *options;
    Limits *limits;
    int variables, rows;
    SheetRow *row;
    SheetColumn *column;
    double *lower, *upper;
    /* Tighter bounds that follow from the rows. The reduced model does not state them, because they would only make
     * it degenerate; so they may strengthen a row but never remove one. */
    double *implied_lower, *implied_upper;
    double cost_constant;
    int changes; /* edits so far */
    bool infeasible;
} Sheet;

/* The sheet must be destroyed even if this fails. */
pollard_code sheet_create(Sheet *sheet, Stage *stage, const Options *options, Limits *limits);
void sheet_destroy(Sheet *sheet);
/* Makes the stage's reduced model. */
pollard_code sheet_finish(Sheet *sheet);

/* False once the sheet is infeasible, memory has run out or a limit is reached. */
bool sheet_goes_on(Sheet *sheet);

static inline bool sheet_is_binary(const Sheet *sheet, int variable) {
    return sheet->column[variable].integer && sheet->lower[variable] == 0 && sheet->upper[variable] == 1;
}

/* A row's entries that are not 0. While the caller walks them, edits may zero an entry but must not add one. */
SparseRow sheet_entries(Sheet *sheet, int row);
double sheet_coefficient(const Sheet *sheet, int row, int variable);
/* The column's `size` rows. */
const int *sheet_rows_of(Sheet *sheet, int variable);

void sheet_set_coefficient(Sheet *sheet, int row, int variable, double value);
void sheet_remove_row(Sheet *sheet, int row);
void sheet_fix(Sheet *sheet, int variable, double value);
/* Intersects the bounds with [lower, upper], rounds an integer's, and fixes the variable if they meet. Bounds that
 * cross by more than `tolerance` make the sheet infeasible. */
void sheet_tighten(Sheet *sheet, int variable, double lower, double upper, double tolerance);

/* Removes a variable by solving a row for it. If the variable is elsewhere or has a cost, the row must be an equation.
 * The row stays to keep the variable within its bounds. A variable of an expression needs sheet_can_replace. */
void sheet_eliminate(Sheet *sheet, int variable, int row);
/* Removes a variable without a cost, and its linear rows, all of which it can meet by moving one way without end. */
void sheet_remove_with_rows(Sheet *sheet, int variable);
/* Removes a variable that is known to be by.scale * x[by.variable] + by.offset, which keeps it within its bounds.
 * The scale and the offset may each be wrong by `error`. */
void sheet_replace(Sheet *sheet, int variable, Replacement by, double error);
/* Whether that replacement keeps an integer integral, and cannot round the argument of a function out of its domain. */
bool sheet_can_replace(const Sheet *sheet, int variable, Replacement by);

/* The range of a row's activity over a box: the sums of the finite terms, and how many are infinite. */
typedef struct {
    double least, most;
    int unbounded_below, unbounded_above;
    double rounding; /* a bound on the error of each sum */
} Activity;

Activity sheet_activity(Sheet *sheet, int row, const double *lower, const double *upper);

#endif
