/* Linear rows that a host adds and removes. */
#include "nlp/solver_state.h"

#include "base/error.h"
#include "base/numeric.h"

pollard_code solver_reserve_rows(Solver *solver, int rows) {
    if (solver->job.y && rows <= solver->row_capacity) return POLLARD_OK;
    const int capacity = solver->job.y ? rows + rows / 4 + 16 : rows;
    Arena *arena = &solver->arena;
    const bool reserved =
        ARENA_RESIZE(arena, solver->job.y, capacity) && ARENA_RESIZE(arena, solver->user_y, capacity) &&
        ARENA_RESIZE(arena, solver->trial_y, capacity) && ARENA_RESIZE(arena, solver->row_marks, capacity);
    if (solver->result.y) solver->result.y = solver->job.y;
    if (!reserved) return fail_memory();
    TRY(ladder_reserve_rows(&solver->ladder, capacity));
    solver->row_capacity = capacity;
    return POLLARD_OK;
}

/* The QP is built for one set of rows, so its working set crosses over to the next in a warm start. */
static pollard_code carry_state(Solver *solver) {
    solver->can_look_ahead = false;
    if (solver->stamp == 0 || solver_carries_state(solver)) return POLLARD_OK;
    TRY(pollard_solver_save(solver, &solver->carried));
    solver->carried_stamp = solver->stamp;
    return POLLARD_OK;
}

static pollard_code check_row(const Solver *solver, SparseRow row, double lower, double upper) {
    if (row.count < 0 || (row.count > 0 && (!row.index || !row.value))) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "a row of %d terms needs its variables and coefficients", row.count);
    }
    if (!(lower <= upper) || lower == INFINITY || upper == -INFINITY) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "a row cannot have the bounds %g and %g", lower, upper);
    }
    for (int k = 0; k < row.count; k++) {
        if (row.index[k] < 0 || row.index[k] >= solver->model->variables) {
            return FAIL(POLLARD_ERROR_ARGUMENT, "term %d of the row has variable %d, and the model has %d", k,
                        row.index[k], solver->model->variables);
        }
        if (!isfinite(row.value[k]))
            return FAIL(POLLARD_ERROR_ARGUMENT, "term %d of the row has the coefficient %g", k, row.value[k]);
    }
    return POLLARD_OK;
}

/* Adds up the terms of a variable that is named twice. */
static SparseRow merge_terms(Solver *solver, SparseRow row) {
    int count = 0;
    for (int k = 0; k < row.count; k++) {
        int *place = &solver->place_in_row[row.index[k]];
        if (*place >= count || solver->row_variables[*place] != row.index[k]) {
            *place = count++;
            solver->row_variables[*place] = row.index[k];
            solver->row_values[*place] = 0;
        }
        solver->row_values[*place] += row.value[k];
    }
    return (SparseRow){count, solver->row_variables, solver->row_values};
}

pollard_code pollard_solver_add_row(pollard_solver *solver, int count, const int *variables, const double *coefficients,
                                    double lower, double upper) {
    const SparseRow row = {count, variables, coefficients};
    const int number = solver->problem.rows;
    TRY(check_row(solver, row, lower, upper));
    TRY(carry_state(solver));
    TRY(solver_reserve_rows(solver, number + 1));
    solver->job.y[number] = solver->user_y[number] = 0;
    return problem_add_row(&solver->problem, merge_terms(solver, row), lower, upper);
}

pollard_code pollard_solver_remove_rows(pollard_solver *solver, int count, const int *rows) {
    const int first = solver->model->rows;
    const int end = solver->problem.rows;
    memset(solver->row_marks, 0, (size_t)end * sizeof *solver->row_marks);
    for (int k = 0; k < count; k++) {
        if (rows[k] < first || rows[k] >= end)
            return FAIL(POLLARD_ERROR_ARGUMENT, "row %d is not an added row", rows[k]);
        solver->row_marks[rows[k]] = true;
    }
    if (count <= 0) return POLLARD_OK;
    TRY(carry_state(solver));
    for (int i = first, kept = first; i < end; i++) {
        solver->job.y[kept] = solver->job.y[i];
        solver->user_y[kept] = solver->user_y[i];
        kept += !solver->row_marks[i];
    }
    problem_remove_rows(&solver->problem, solver->row_marks);
    prover_clear_pool(&solver->prover);
    return POLLARD_OK;
}

int pollard_solver_rows(const pollard_solver *solver) {
    return solver->problem.rows;
}
