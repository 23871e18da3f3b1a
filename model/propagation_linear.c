/* What one linear inequality says about its variables. */
#include "model/propagation.h"

typedef struct {
    double sum;   /* of the finite terms of the least activity */
    double error; /* a bound on its rounding error */
    double widest;
    int infinite, last_infinite; /* how many terms have no least value, and the place of the last */
} LeastActivity;

static LeastActivity least_activity(const Propagator *p, SparseRow row, double sign) {
    LeastActivity least = {0};
    double size = 0;
    for (int k = 0; k < row.count; k++) {
        const double coefficient = sign * row.value[k];
        const double left = coefficient * p->lower[row.index[k]];
        const double right = coefficient * p->upper[row.index[k]];
        const double term = smaller(left, right);
        if (term == -INFINITY) {
            least.infinite++;
            least.last_infinite = k;
            continue;
        }
        least.sum += term;
        size += fabs(term);
        least.widest = larger(least.widest, fabs(right - left));
    }
    least.error = (row.count + 2) * DBL_EPSILON * size;
    return least;
}

/* The sum of a row that its bounds fill exactly must not be widened, or its variables would end up almost fixed. */
static double tight_least_activity(const Propagator *p, SparseRow row, double sign) {
    double sum = 0;
    for (int k = 0; k < row.count; k++) {
        const double coefficient = sign * row.value[k];
        sum = add_product_down(sum, coefficient, (coefficient > 0 ? p->lower : p->upper)[row.index[k]]);
    }
    return sum;
}

/* Offers coefficient * x <= coefficient * from + slack. An integer keeps the values that meet it within the tolerance.
 */
static bool offer_slack(Propagator *p, int variable, double coefficient, double from, double slack) {
    const double step =
        widen_up((slack + (p->integer[variable] ? p->tolerance : 0)) / fabs(coefficient), 2 * DBL_EPSILON);
    if (coefficient > 0) {
        return propagation_offer(p, variable, true, step == 0 ? from : widen_up(from + step, DBL_EPSILON));
    }
    return propagation_offer(p, variable, false, step == 0 ? from : widen_down(from - step, DBL_EPSILON));
}

static bool bound_lone_infinite_term(Propagator *p, SparseRow row, double sign, int place, double slack) {
    const int variable = row.index[place];
    const double coefficient = sign * row.value[place];
    const double far = coefficient > 0 ? p->upper[variable] : p->lower[variable];
    return coefficient * far <= slack || offer_slack(p, variable, coefficient, 0, slack);
}

/* Returns the widest term that could be tightened next time. */
static double tighten_terms(Propagator *p, SparseRow row, double sign, double slack, bool doubtful, double limit) {
    double widest = 0;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        const double coefficient = sign * row.value[k];
        const double share = p->integer[j] ? fabs(coefficient) : fabs(coefficient) * (1 - LEAST_SHARE);
        if (share * (p->upper[j] - p->lower[j]) > slack) {
            if (doubtful && !p->integer[j]) {
                doubtful = false;
                slack = clamp(widen_up(limit - tight_least_activity(p, row, sign), DBL_EPSILON), 0, slack);
            }
            /* This cannot empty the box, since the slack is not negative. */
            offer_slack(p, j, coefficient, coefficient > 0 ? p->lower[j] : p->upper[j], slack);
        }
        widest = larger(widest, share * (p->upper[j] - p->lower[j]));
    }
    p->work += row.count;
    return widest;
}

double propagation_linear(Propagator *p, SparseRow row, double sign, double limit, double *level) {
    const LeastActivity least = least_activity(p, row, sign);
    const double activity = least.sum - least.error;
    p->work += row.count + 1;
    *level = least.infinite > 1 ? -DBL_MAX : INFINITY;
    if (least.infinite > 1 || !isfinite(activity)) return -INFINITY;
    const double slack = widen_up(limit - activity, DBL_EPSILON);
    if (least.infinite == 1)
        return bound_lone_infinite_term(p, row, sign, least.last_infinite, slack) ? -INFINITY : NAN;
    if (slack < -p->tolerance) return NAN;
    double widest = least.widest;
    if (widest > larger(slack, 0)) {
        widest = tighten_terms(p, row, sign, larger(slack, 0), slack > 0 && slack <= 2 * least.error, limit);
    }
    *level = smaller(activity + widest, limit);
    return activity;
}
