#include "bnb/sos.h"

#include "base/numeric.h"

int sos_best_window(const Model *model, int set, const double *x) {
    const SparseRow members = sparse_row(&model->sos, set);
    const int width = model->sos_type[set];
    int best = 0;
    double best_weight = -1;
    for (int first = 0; first + width <= members.count; first++) {
        double weight = 0;
        for (int k = first; k < first + width; k++) weight += fabs(x[members.index[k]]);
        if (weight <= best_weight) continue;
        best_weight = weight;
        best = first;
    }
    return best;
}

static double set_violation(const Model *model, int set, const double *x) {
    const SparseRow members = sparse_row(&model->sos, set);
    const int first = sos_best_window(model, set, x);
    double largest = 0;
    for (int k = 0; k < members.count; k++) {
        if (k < first || k >= first + model->sos_type[set]) largest = larger(largest, fabs(x[members.index[k]]));
    }
    return largest;
}

double sos_violation(const Model *model, const double *x) {
    double largest = 0;
    for (int set = 0; set < model->sos.rows; set++) largest = larger(largest, set_violation(model, set, x));
    return largest;
}

void fix_choices(const Model *model, const double *x, double *lower, double *upper) {
    for (int set = 0; set < model->sos.rows; set++) {
        const SparseRow members = sparse_row(&model->sos, set);
        const int first = sos_best_window(model, set, x);
        for (int k = 0; k < members.count; k++) {
            const int j = members.index[k];
            if (k < first || k >= first + model->sos_type[set]) lower[j] = upper[j] = clamp(0, lower[j], upper[j]);
        }
    }
    for (int j = 0; j < model->variables; j++) {
        if (model->integer[j]) lower[j] = upper[j] = clamp(rint(x[j]), lower[j], upper[j]);
    }
}

/* Splits at the centre of the members that count; x may be NULL, and then all that can be nonzero count alike. */
static bool split_set(const Model *model, int set, const double *x, const double *lower, const double *upper,
                      double tolerance, SosSplit *split) {
    const SparseRow members = sparse_row(&model->sos, set);
    int first = -1;
    int last = -1;
    double weight = 0;
    double moment = 0;
    for (int k = 0; k < members.count; k++) {
        const int j = members.index[k];
        const double size = x ? fabs(x[j]) : 1;
        if ((lower[j] == 0 && upper[j] == 0) || !(size > tolerance)) continue;
        if (first < 0) first = k;
        last = k;
        weight += size;
        moment += size * k;
    }
    const int type = model->sos_type[set];
    if (last - first < type) return false;
    const double centre = isfinite(moment) ? moment / weight : first;
    *split = (SosSplit){set, (int)clamp(floor(centre + 0.5 * (type - 1)), first + type - 1, last - 1)};
    return true;
}

bool sos_split_violated(const Model *model, const double *x, const double *lower, const double *upper, double tolerance,
                        SosSplit *split) {
    double worst = 0;
    for (int set = 0; set < model->sos.rows; set++) {
        const double violation = set_violation(model, set, x);
        if (violation > worst && split_set(model, set, x, lower, upper, tolerance, split)) worst = violation;
    }
    return worst > 0;
}

bool sos_split_any(const Model *model, const double *lower, const double *upper, SosSplit *split) {
    for (int set = 0; set < model->sos.rows; set++) {
        if (split_set(model, set, NULL, lower, upper, 0, split)) return true;
    }
    return false;
}
