#include "model/evaluator.h"

#include "base/numeric.h"
#include "model/program.h"

/* Stands in for an infinite derivative. */
static const double STEEP_DERIVATIVE = 1e6;

typedef struct {
    double argument, value, second;
} RidgeState;

struct Evaluator {
    Arena arena;
    const Model *model;
    const Program *program;
    int failed_row;
    bool steep;

    double *form_slope; /* Qx, for each row of a form */
    RidgeState *ridge;
    double *value, *adjoint; /* of the tape */
    double *partial, *second, *gradient;
    double *x, *term_value, *term_gradient, *term_weight, *term_hessian; /* for callbacks */
};

pollard_code evaluator_create(const Model *model, Evaluator **evaluator) {
    const Program *program = model->program;
    const Sparse *terms = &model->callbacks.variables;
    Arena arena = {0};
    Evaluator *e = ARENA_NEW(&arena, Evaluator, 1);
    *evaluator = NULL;
    if (!e) return fail_memory();
    *e = (Evaluator){.model = model, .program = program, .failed_row = POLLARD_OBJECTIVE};
    e->form_slope = ARENA_NEW(&arena, double, program->form.count);
    e->ridge = ARENA_NEW(&arena, RidgeState, program->ridge.count);
    e->value = ARENA_NEW(&arena, double, program->input.count + program->step.count);
    e->adjoint = ARENA_NEW(&arena, double, program->input.count + program->step.count);
    e->partial = ARENA_NEW(&arena, double, program->edge.count);
    e->second = ARENA_NEW(&arena, double, program->second_derivatives);
    e->gradient = ARENA_NEW(&arena, double, program->gradient.count);
    if (model->has_callbacks) {
        e->x = ARENA_NEW(&arena, double, model->variables);
        e->term_value = ARENA_NEW(&arena, double, terms->rows);
        e->term_weight = ARENA_NEW(&arena, double, terms->rows);
        e->term_gradient = ARENA_NEW(&arena, double, sparse_entries(terms));
        e->term_hessian = ARENA_NEW(&arena, double, model->callbacks.hessian_count);
    }
    if (arena.failed) {
        arena_free(&arena);
        return fail_memory();
    }
    for (int k = 0; k < program->edge.count; k++) e->partial[k] = program->edge.at[k].value;
    for (int k = 0; k < program->constant_gradients; k++) e->gradient[k] = program->gradient.at[k].value;
    e->arena = arena;
    *evaluator = e;
    return POLLARD_OK;
}

void evaluator_free(Evaluator *evaluator) {
    if (evaluator) arena_free(&evaluator->arena);
}

int evaluator_failed_row(const Evaluator *evaluator) {
    return evaluator->failed_row;
}

static Evaluation undefined_in(Evaluator *e, int row) {
    e->failed_row = row;
    return EVALUATION_UNDEFINED;
}

/* What a callback's result other than 0 means. The host does not say which term failed. */
static Evaluation callback_failure(Evaluator *e, int result) {
    return result < 0 ? EVALUATION_ABORTED : undefined_in(e, e->model->callbacks.row[0]);
}

static double tamed(Evaluator *e, double derivative) {
    if (isfinite(derivative)) return derivative;
    e->steep = true;
    return isnan(derivative) ? 0 : copysign(STEEP_DERIVATIVE, derivative);
}

static double step_value(const Step *step, const Coefficient *edge, const double *value) {
    switch (step->operation) {
    case OP_SUM: {
        double sum = step->number;
        for (int k = step->first; k < step->first + step->count; k++) sum += edge[k].value * value[edge[k].index];
        return sum;
    }
    case OP_PRODUCT: return value[edge[step->first].index] * value[edge[step->first + 1].index];
    case OP_DIVIDE: return value[edge[step->first].index] / value[edge[step->first + 1].index];
    default: break;
    }
    const double a = value[edge[step->first].index];
    if (step->operation == OP_POWER && step->number == 2) return a * a;
    if (step->operation == OP_IF) return isnan(a) ? a : value[edge[step->first + (a != 0 ? 1 : 2)].index];
    if (step->count == 1) return unary_value(step->operation, step->number, a);
    return binary_value(step->operation, a, value[edge[step->first + 1].index]);
}

/* An undefined step is NaN, and so is all that depends on it. */
static void tape_values(Evaluator *e, const double *x) {
    const Program *program = e->program;
    for (int k = 0; k < program->input.count; k++) e->value[k] = x[program->input.at[k]];
    double *result = e->value + program->input.count;
    for (int k = 0; k < program->step.count; k++) {
        const double value = step_value(&program->step.at[k], program->edge.at, e->value);
        result[k] = isfinite(value) ? value : NAN;
    }
}

static double form_value(Evaluator *e, const Function *function, const double *x) {
    const FormRow *row = e->program->form.at;
    const Coefficient *entry = e->program->form_entry.at;
    double twice = 0;
    for (int r = function->form, k = r > 0 ? row[r - 1].end : 0; r < function[1].form; r++) {
        const double own = x[row[r].variable];
        double even = row[r].diagonal * own;
        double odd = 0;
        for (; k + 1 < row[r].end; k += 2) {
            even += entry[k].value * x[entry[k].index];
            odd += entry[k + 1].value * x[entry[k + 1].index];
        }
        for (; k < row[r].end; k++) odd += entry[k].value * x[entry[k].index];
        e->form_slope[r] = even + odd;
        twice += own * (even + odd);
    }
    return twice / 2;
}

static double nonlinear_value(Evaluator *e, const Function *function, const double *x) {
    const Program *program = e->program;
    double sum = function->form < function[1].form ? form_value(e, function, x) : 0;
    for (int r = function->ridge; r < function[1].ridge; r++) {
        const Ridge *ridge = &program->ridge.at[r];
        double argument = ridge->offset;
        for (int k = ridge->first; k < ridge->first + ridge->count; k++) {
            argument += program->ridge_entry.at[k].coefficient * x[program->ridge_entry.at[k].variable];
        }
        const double value =
            ridge_is_square(ridge) ? argument * argument : unary_value(ridge->operation, ridge->exponent, argument);
        e->ridge[r].argument = argument;
        e->ridge[r].value = value;
        sum += ridge->weight * value;
    }
    for (int k = function->term; k < function[1].term; k++) {
        sum += program->term.at[k].value * e->value[program->term.at[k].index];
    }
    return sum;
}

static Evaluation add_callback_values(Evaluator *e, const double *x, double *objective, double *activity) {
    const Callbacks *callbacks = &e->model->callbacks;
    vector_copy(e->x, x, e->model->variables);
    const int result = callbacks->values(callbacks->data, e->x, e->term_value);
    if (result != 0) return callback_failure(e, result);
    for (int term = 0; term < callbacks->variables.rows; term++) {
        const int row = callbacks->row[term];
        double *total = row == POLLARD_OBJECTIVE ? objective : &activity[row];
        *total += (row == POLLARD_OBJECTIVE ? e->model->sense : 1) * e->term_value[term];
        if (!isfinite(*total)) return undefined_in(e, row);
    }
    return EVALUATION_OK;
}

Evaluation evaluator_values(Evaluator *evaluator, const double *x, double *objective, double *activity) {
    const Model *model = evaluator->model;
    const Function *function = evaluator->program->function;
    tape_values(evaluator, x);
    *objective =
        model->cost_constant + vector_dot(model->cost, x, model->variables) + nonlinear_value(evaluator, function, x);
    Evaluation outcome = isfinite(*objective) ? EVALUATION_OK : undefined_in(evaluator, POLLARD_OBJECTIVE);
    for (int f = 1; f < evaluator->program->functions; f++) {
        const int row = function[f].row;
        activity[row] = sparse_dot(sparse_row(&model->linear, row), x) + nonlinear_value(evaluator, &function[f], x);
        if (!isfinite(activity[row]) && outcome == EVALUATION_OK) outcome = undefined_in(evaluator, row);
    }
    if (outcome != EVALUATION_OK || !model->has_callbacks) return outcome;
    return add_callback_values(evaluator, x, objective, activity);
}

static void step_derivatives(Evaluator *e, const Step *step, double value) {
    const Coefficient *edge = e->program->edge.at + step->first;
    double *partial = e->partial + step->first;
    double *second = e->second + step->second;
    const double a = e->value[edge[0].index];
    if (isnan(value)) { /* in a branch that is not taken */
        vector_zero(partial, step->count);
    } else if (step->operation == OP_PRODUCT) {
        partial[0] = e->value[edge[1].index];
        partial[1] = a;
        second[1] = 1;
    } else if (step->count == 1) {
        const UnaryDerivatives d = unary_derivatives(step->operation, step->number, a, value);
        partial[0] = tamed(e, d.first);
        second[0] = d.second;
    } else if (step->count == 2) {
        const BinaryDerivatives d = binary_derivatives(step->operation, a, e->value[edge[1].index], value);
        partial[0] = tamed(e, d.a);
        partial[1] = tamed(e, d.b);
        second[0] = d.aa;
        second[1] = d.ab;
        second[2] = d.bb;
    } else {
        partial[0] = 0;
        partial[1] = a != 0;
        partial[2] = a == 0;
    }
}

static void tape_gradients(Evaluator *e) {
    const Program *program = e->program;
    for (int k = 0; k < program->step.count; k++) {
        const Step *step = &program->step.at[k];
        if (step->operation != OP_SUM) step_derivatives(e, step, e->value[program->input.count + k]);
    }
    double *gradient = e->gradient;
    vector_zero(gradient + program->constant_gradients, program->gradient.count - program->constant_gradients);
    for (int k = 0; k < program->chain.count; k++) {
        const Chain chain = program->chain.at[k];
        gradient[chain.to] += e->partial[chain.edge] * gradient[chain.from];
    }
}

/* Adds a function's nonlinear gradient to `output`, and tells whether it is finite. */
static bool add_gradient(Evaluator *e, const Function *function, double *output) {
    const Program *program = e->program;
    double total = 0;
    for (int r = function->form; r < function[1].form; r++) output[program->form.at[r].slot] += e->form_slope[r];
    for (int r = function->ridge; r < function[1].ridge; r++) {
        const Ridge *ridge = &program->ridge.at[r];
        RidgeState *state = &e->ridge[r];
        double slope = 2 * state->argument;
        if (!ridge_is_square(ridge)) {
            const UnaryDerivatives d =
                unary_derivatives(ridge->operation, ridge->exponent, state->argument, state->value);
            slope = tamed(e, d.first);
            state->second = d.second;
        }
        slope *= ridge->weight;
        for (int k = ridge->first; k < ridge->first + ridge->count; k++) {
            const RidgeEntry entry = program->ridge_entry.at[k];
            total += output[entry.slot] += slope * entry.coefficient;
        }
    }
    for (int k = function->scatter; k < function[1].scatter; k++) {
        const Scatter scatter = program->scatter.at[k];
        total += output[scatter.slot] += scatter.weight * e->gradient[scatter.from];
    }
    return isfinite(total);
}

static Evaluation add_callback_gradients(Evaluator *e, double *gradient, double *jacobian) {
    const Callbacks *callbacks = &e->model->callbacks;
    const int result = callbacks->gradients(callbacks->data, e->x, e->term_gradient);
    if (result != 0) return callback_failure(e, result);
    for (int term = 0; term < callbacks->variables.rows; term++) {
        const bool in_objective = callbacks->row[term] == POLLARD_OBJECTIVE;
        double *output = in_objective ? gradient : jacobian;
        for (int k = callbacks->variables.start[term]; k < callbacks->variables.start[term + 1]; k++) {
            if (isnan(e->term_gradient[k])) return undefined_in(e, callbacks->row[term]);
            output[e->program->callback_slot[k]] +=
                (in_objective ? e->model->sense : 1) * tamed(e, e->term_gradient[k]);
        }
    }
    return e->steep ? EVALUATION_STEEP : EVALUATION_OK;
}

Evaluation evaluator_gradients(Evaluator *evaluator, double *gradient, double *jacobian) {
    const Model *model = evaluator->model;
    const Sparse *linear = &model->linear;
    const Function *function = evaluator->program->function;
    evaluator->steep = false;
    tape_gradients(evaluator);
    vector_copy(gradient, model->cost, model->variables);
    if (!add_gradient(evaluator, function, gradient)) return undefined_in(evaluator, POLLARD_OBJECTIVE);
    for (int f = 1; f < evaluator->program->functions; f++) {
        const int row = function[f].row;
        for (int k = linear->start[row]; k < linear->start[row + 1]; k++) jacobian[k] = linear->value[k];
        if (!add_gradient(evaluator, &function[f], jacobian)) return undefined_in(evaluator, row);
    }
    if (model->has_callbacks) return add_callback_gradients(evaluator, gradient, jacobian);
    return evaluator->steep ? EVALUATION_STEEP : EVALUATION_OK;
}

static void tape_adjoints(Evaluator *e, double objective_weight, const double *y) {
    const Program *program = e->program;
    double *adjoint = e->adjoint;
    vector_zero(adjoint, program->input.count + program->step.count);
    for (int f = 0; f < program->functions; f++) {
        const Function *function = &program->function[f];
        const double weight = f == 0 ? objective_weight : -y[function->row];
        for (int k = function->term; k < function[1].term; k++) {
            adjoint[program->term.at[k].index] += weight * program->term.at[k].value;
        }
    }
    for (int s = program->step.count - 1; s >= 0; s--) {
        const double own = adjoint[program->input.count + s];
        if (own == 0) continue;
        const Step *step = &program->step.at[s];
        for (int k = step->first; k < step->first + step->count; k++) {
            adjoint[program->edge.at[k].index] += own * e->partial[k];
        }
    }
}

/* Adds half of each diagonal entry, which is what g h' alone gives of g h' + h g' there. */
static void add_outer(const Evaluator *e, const Outer *outer, double weight, double *hessian) {
    const int *slot = e->program->hessian_slot + outer->hessian;
    const double *left = e->gradient + outer->left;
    for (int i = 0; i < outer->left_count; i++) {
        const double factor = weight * left[i];
        if (outer->right < 0) {
            for (int j = 0; j < i; j++) hessian[*slot++] += factor * left[j];
            hessian[*slot++] += 0.5 * factor * left[i];
        } else {
            for (int j = 0; j < outer->right_count; j++) hessian[*slot++] += factor * e->gradient[outer->right + j];
        }
    }
}

/* Comes first, since it doubles the diagonal. */
static void add_tape_hessian(Evaluator *e, double objective_weight, const double *y, double *hessian) {
    const Program *program = e->program;
    tape_adjoints(e, objective_weight, y);
    for (int k = 0; k < program->outer.count; k++) {
        const Outer *outer = &program->outer.at[k];
        const double adjoint = e->adjoint[outer->value];
        if (adjoint != 0) add_outer(e, outer, adjoint * tamed(e, e->second[outer->second]), hessian);
    }
    for (int k = 0; k < e->model->nonlinear_variable_count; k++) hessian[program->hessian_slot[k]] *= 2;
}

static void add_function_hessian(Evaluator *e, const Function *function, double weight, double *hessian) {
    const Program *program = e->program;
    for (int k = function->constant; k < function[1].constant; k++) {
        hessian[program->constant.at[k].index] += weight * program->constant.at[k].value;
    }
    for (int r = function->ridge; r < function[1].ridge; r++) {
        const Ridge *ridge = &program->ridge.at[r];
        if (ridge->hessian < 0) continue;
        const int *slot = program->hessian_slot + ridge->hessian;
        const double second = weight * ridge->weight * tamed(e, e->ridge[r].second);
        for (int i = 0; i < ridge->count; i++) {
            const RidgeEntry *entry = program->ridge_entry.at + ridge->first;
            const double factor = second * entry[i].coefficient;
            for (int j = 0; j <= i; j++) hessian[*slot++] += factor * entry[j].coefficient;
        }
    }
}

static Evaluation add_callback_hessian(Evaluator *e, double objective_weight, const double *y, double *hessian) {
    const Callbacks *callbacks = &e->model->callbacks;
    for (int term = 0; term < callbacks->variables.rows; term++) {
        const int row = callbacks->row[term];
        e->term_weight[term] = row == POLLARD_OBJECTIVE ? e->model->sense * objective_weight : -y[row];
    }
    vector_zero(e->term_hessian, callbacks->hessian_count);
    const int result = callbacks->hessian(callbacks->data, e->x, e->term_weight, e->term_hessian);
    if (result != 0) return callback_failure(e, result);
    const int *slot = e->program->hessian_slot + e->program->callback_hessian;
    for (int k = 0; k < callbacks->hessian_count; k++) hessian[slot[k]] += tamed(e, e->term_hessian[k]);
    return EVALUATION_OK;
}

/* Finds the overflow's variable, and blames the first row that has it. */
static Evaluation check_hessian(Evaluator *e, const double *hessian) {
    const Model *model = e->model;
    for (int k = 0; k < sparse_entries(&model->hessian); k++) {
        if (isfinite(hessian[k])) continue;
        for (int r = 0; r < model->nonlinear_row_count; r++) {
            const int row = model->nonlinear_rows[r];
            if (sparse_find(&model->linear, row, model->hessian.index[k]) >= 0) return undefined_in(e, row);
        }
        return undefined_in(e, POLLARD_OBJECTIVE);
    }
    return e->steep ? EVALUATION_STEEP : EVALUATION_OK;
}

Evaluation evaluator_hessian(Evaluator *evaluator, double objective_weight, const double *y, double *hessian) {
    const Model *model = evaluator->model;
    const Program *program = evaluator->program;
    const int entries = sparse_entries(&model->hessian);
    vector_zero(hessian, entries);
    if (!model->has_hessian) return undefined_in(evaluator, POLLARD_OBJECTIVE);
    evaluator->steep = false;
    if (program->outer.count > 0) add_tape_hessian(evaluator, objective_weight, y, hessian);
    for (int f = 0; f < program->functions; f++) {
        const double weight = f == 0 ? objective_weight : -y[program->function[f].row];
        if (weight != 0) add_function_hessian(evaluator, &program->function[f], weight, hessian);
    }
    if (model->has_callbacks) {
        const Evaluation outcome = add_callback_hessian(evaluator, objective_weight, y, hessian);
        if (outcome != EVALUATION_OK) return outcome;
    }
    if (!isfinite(vector_dot(hessian, hessian, entries))) return check_hessian(evaluator, hessian);
    return evaluator->steep ? EVALUATION_STEEP : EVALUATION_OK;
}
