/* The reductions. Each is one sweep over a sheet, and counts its edits in sheet->changes. */
#ifndef BNB_PRESOLVE_REDUCTIONS_H
#define BNB_PRESOLVE_REDUCTIONS_H

#include "bnb/presolve/sheet.h"
#include "model/propagator.h"

/* rows.c: empty, singleton, redundant and forcing rows, and the bounds of rows that take only integer values. */
void reduce_row(Sheet *sheet, int row);
void reduce_rows(Sheet *sheet);

/* parallel_rows.c: rows that are multiples of each other, or become so whichever way their binaries are set. */
void reduce_parallel_rows(Sheet *sheet);

/* exclusive_terms.c: nonlinear rows that differ only in terms of which a choice allows one. */
void merge_exclusive_terms(Sheet *sheet);

/* columns.c: variables that no row keeps from their best bound. If that is infinite, their rows go too. */
void fix_unlocked_variables(Sheet *sheet);
/* columns.c: variables that only pass the value of a nonlinear row on to the objective. */
void inline_objective_rows(Sheet *sheet);
/* columns.c: slack variables, and variables that a linear equation defines. */
void aggregate_variables(Sheet *sheet);

/* poles.c: integer bounds at which a logarithm or a quotient has no value. No variable may have been eliminated yet. */
void exclude_poles(Sheet *sheet);

/* inverse_rows.c: rows that another one gives when solved for its other variable. No variable may have been eliminated
 * yet. */
void remove_inverse_rows(Sheet *sheet);

/* probing.c. The propagator is the source model's, and no variable may have been eliminated yet. It finds the implied
 * bounds and fixes what they fix. */
void propagate_bounds(Sheet *sheet, Propagator *propagator);
/* probing.c: after propagate_bounds, tries both values of each binary. */
void probe_binaries(Sheet *sheet, Propagator *propagator);

/* rows.c: shrinks coefficients of integers that are larger than the implied bounds need. */
void tighten_coefficients(Sheet *sheet);

/* A choice is a row  sum of binaries <= 1, or = 1. Gives for each variable its choice, or -1. A choice that is an
 * equation gets all of its variables or none. NULL if memory ran out. In choices.c. */
int *find_choices(Sheet *sheet);

#endif
