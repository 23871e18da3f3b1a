#include "nlp/engines/elastic_sides.h"

#include "base/numeric.h"

static const double LEAST_MARGIN = 1e-15; /* between a multiplier and nu, relative */

static double surplus_cost(const Sides *sides, const Side *side) {
    return side->equation ? sides->penalty : 0;
}

static double surplus_dual(const Sides *sides, const Side *side) {
    return surplus_cost(sides, side) + side->multiplier;
}

static double elastic_dual(const Sides *sides, const Side *side) {
    return sides->penalty - side->multiplier;
}

static double value_at(const Side *side, const double *activity) {
    return side->sign * (activity[side->row] - side->bound);
}

static double side_violation(const Side *side, double value) {
    return side->equation ? fabs(value) : larger(0, -value);
}

/* The paper's magical step, written so that nothing cancels. */
static Parts best_parts(const Sides *sides, const Side *side, double value) {
    const double least = sides->interior->barrier.mu / (surplus_cost(sides, side) + sides->penalty);
    const double half = fabs(value) / 2;
    const double lesser = least + least * least / (half + sqrt(half * half + least * least));
    return (Parts){lesser + larger(value, 0), lesser + larger(-value, 0)};
}

/* Returns the side's cost, and adds its logarithms to `logs`. */
static double side_cost(const Sides *sides, const Side *side, double value, LogSum *logs) {
    const Parts parts = best_parts(sides, side, value);
    log_sum_add(logs, parts.surplus * parts.elastic);
    return surplus_cost(sides, side) * parts.surplus + sides->penalty * parts.elastic;
}

static void add_side(Sides *sides, int row, double sign, double bound, bool equation) {
    const Interior *interior = sides->interior;
    const double mu = interior->barrier.mu;
    Side *side = &sides->sides[sides->count++];
    *side = (Side){.row = row, .twin = -1, .equation = equation, .sign = sign};
    side->bound = interior->row_scale[row] * bound;
    const double least = interior->job->warm ? mu / larger(value_at(side, interior->point.activity), mu) : 1;
    side->multiplier = equation ? interior->y[row] : larger(sign * interior->y[row], least);
}

void sides_collect(Sides *sides) {
    const Interior *interior = sides->interior;
    const Problem *problem = interior->job->problem;
    sides->count = 0;
    for (int i = 0; i < interior->rows; i++) {
        if (!interior->live[interior->variables + i]) continue;
        const double lower = problem->row_lower[i];
        const double upper = problem->row_upper[i];
        const int first = sides->count;
        if (isfinite(lower)) add_side(sides, i, 1, lower, lower == upper);
        if (isfinite(upper) && lower != upper) add_side(sides, i, -1, upper, false);
        if (sides->count == first + 2) {
            sides->sides[first].twin = first + 1;
            sides->sides[first + 1].twin = first;
        }
    }
}

void sides_reset(Sides *sides) {
    Interior *interior = sides->interior;
    const double mu = interior->barrier.mu;
    const double penalty = sides->penalty;
    vector_zero(interior->y, interior->rows);
    for (Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        side->value = value_at(side, interior->point.activity);
        const Parts parts = side->parts = best_parts(sides, side, side->value);
        const double cost = surplus_cost(sides, side);
        const double least = larger(mu / (MULTIPLIER_SPREAD * parts.surplus), LEAST_MARGIN * cost) - cost;
        const double most = penalty - larger(mu / (MULTIPLIER_SPREAD * parts.elastic), LEAST_MARGIN * penalty);
        side->multiplier = clamp(side->multiplier, least, most);
        side->stiffness = 1 / (parts.surplus / surplus_dual(sides, side) + parts.elastic / elastic_dual(sides, side));
        const double implied =
            side->equation ? -penalty * side->value / (parts.surplus + parts.elastic) : mu / parts.surplus;
        side->pull = implied - side->multiplier;
        interior->y[side->row] += side->sign * side->multiplier;
    }
}

double sides_merit(const Sides *sides, const double *activity) {
    double sum = 0;
    double violation = 0;
    LogSum logs = log_sum_start();
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double value = value_at(side, activity);
        sum += side_cost(sides, side, value, &logs);
        violation += side_violation(side, value);
    }
    return violation > sides->largest_violation ? INFINITY : sum - sides->interior->barrier.mu * log_sum_value(logs);
}

/* Measured as the distance of c from the value that its multiplier implies, times the multiplier that matters. The
 * products themselves would ask an equation to hold within mu / nu. */
double sides_complementarity_error(const Sides *sides) {
    const double mu = sides->interior->barrier.mu;
    double error = 0;
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double of_surplus = surplus_dual(sides, side);
        const double of_elastic = elastic_dual(sides, side);
        const double weight = smaller(smaller(of_surplus, of_elastic), larger(1, fabs(side->multiplier)));
        error = larger(error, weight * fabs(side->value - mu / of_surplus + mu / of_elastic));
    }
    return error;
}

double sides_penalised_products(const Sides *sides) {
    double sum = 0;
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        sum += side->parts.elastic * elastic_dual(sides, side);
        if (side->equation) sum += side->parts.surplus * surplus_dual(sides, side);
    }
    return sum;
}

void sides_write_diagonal(const Sides *sides, double *diagonal) {
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        diagonal[side->row] = 1 / (side->stiffness + (side->twin >= 0 ? sides->sides[side->twin].stiffness : 0));
    }
}

void sides_write_right_side(const Sides *sides, const double *diagonal, double *right_side) {
    vector_zero(right_side, sides->interior->rows);
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        right_side[side->row] += diagonal[side->row] * side->sign * side->pull;
    }
}

double sides_read_step(Sides *sides) {
    const Interior *interior = sides->interior;
    double slope = 0;
    for (Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        side->change = side->sign * sparse_dot(sparse_row(&interior->jacobian, side->row), interior->step);
        slope -= side->pull * side->change;
        /* A multiplier's step is  pull - stiffness * change,  but that magnifies the rounding errors of a stiff side.
         * So only the softer side of a range uses it, and the other takes the rest of the row's step. */
        side->multiplier_step = -side->sign * interior->step[interior->variables + side->row];
        if (side->twin < 0) continue;
        const Side *twin = &sides->sides[side->twin];
        side->multiplier_step = side->stiffness < twin->stiffness
                                    ? side->pull - side->stiffness * side->change
                                    : side->multiplier_step + twin->pull + twin->stiffness * side->change;
    }
    return slope;
}

double sides_linear_merit(const Sides *sides, double length) {
    double sum = 0;
    LogSum logs = log_sum_start();
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        sum += side_cost(sides, side, side->value + length * side->change, &logs);
    }
    return sum - sides->interior->barrier.mu * log_sum_value(logs);
}

double sides_linear_violation(const Sides *sides, double length) {
    double sum = 0;
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double value = side->value + (length > 0 ? length * side->change : 0);
        sum += side_violation(side, value);
    }
    return sum;
}

bool sides_step_saturates(const Sides *sides, double share) {
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double wanted = side->multiplier + side->multiplier_step;
        if ((side->equation ? fabs(wanted) : wanted) > share * sides->penalty) return true;
    }
    return false;
}

double sides_primal_length(const Sides *sides, double length, double fraction) {
    const double mu = sides->interior->barrier.mu;
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double surplus_loss = 1 + (side->multiplier_step - mu / side->parts.surplus) / surplus_dual(sides, side);
        const double elastic_loss = 1 - (side->multiplier_step + mu / side->parts.elastic) / elastic_dual(sides, side);
        const double loss = larger(surplus_loss, elastic_loss);
        if (length * loss > fraction) length = fraction / loss;
    }
    return length;
}

static double dual_room(const Sides *sides, const Side *side) {
    return side->multiplier_step > 0 ? elastic_dual(sides, side) : surplus_dual(sides, side);
}

double sides_dual_length(const Sides *sides, double length, double fraction) {
    for (const Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double room = fraction * dual_room(sides, side);
        if (length * fabs(side->multiplier_step) > room) length = room / fabs(side->multiplier_step);
    }
    return length;
}

void sides_move_multipliers(Sides *sides, double length, double fraction) {
    for (Side *side = sides->sides; side < sides->sides + sides->count; side++) {
        const double room = fraction * dual_room(sides, side);
        side->multiplier += clamp(length * side->multiplier_step, -room, room);
    }
}
