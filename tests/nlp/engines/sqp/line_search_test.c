#include "tests/model/formula.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>

/* Full steps go from one bound of x to the other, and each lowers either the objective or the violation. */
Test(line_search, the_flexible_penalty_does_not_let_two_points_take_turns) {
    Builder *builder = formula_builder((Interval[]){{-1, 3}, {-10, 10}, {0, 0}, {0, 0}});
    formula_add_row(builder, "sqrt(x^2 + 1e-10) - y", -INFINITY, 0);
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, (int[]){1}, (double[]){1});
    Model *model = finish_model(builder);
    pollard_solver *solver = solver_with(model, "nlp=sqp iteration_limit=100");
    cr_assert_eq(pollard_solver_set_start(solver, (double[]){3, 3, 0, 0}), POLLARD_OK);
    cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, NULL), POLLARD_OK);
    cr_assert_float_eq(pollard_solver_objective(solver), 1e-5, 2e-6);
    pollard_solver_free(solver);
    pollard_model_free(model);
}
