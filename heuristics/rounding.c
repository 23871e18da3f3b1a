#include "heuristics/rounding.h"

/* Fixes the integers that are integral already, all at once, since they seldom clash. */
static void fix_integral(Workspace *workspace, const double *x) {
    Propagator *propagator = workspace->host.propagator;
    const int mark = propagator_mark(propagator);
    bool holds = true;
    for (int k = 0; holds && k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double value = clamp(rint(x[j]), workspace->lower[j], workspace->upper[j]);
        if (!is_fractional(x[j])) holds = propagator_tighten(propagator, j, value, value);
    }
    if (!holds || !workspace_propagate(workspace)) propagator_undo(propagator, mark);
}

/* Tries the nearest value, then its neighbours. */
static bool fix_near(Workspace *workspace, int variable, double value) {
    const double nearest = clamp(rint(value), workspace->lower[variable], workspace->upper[variable]);
    const double side = value > nearest ? 1 : -1;
    const double tries[] = {nearest, nearest + side, nearest - side};
    for (size_t k = 0; k < sizeof tries / sizeof *tries; k++) {
        if (workspace_try_value(workspace, variable, tries[k])) return true;
    }
    return false;
}

bool rounding_choose(Workspace *workspace, const double *x, double *choice) {
    const int mark = propagator_mark(workspace->host.propagator);
    fix_integral(workspace, x);
    int count = 0;
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        if (!workspace_is_fixed(workspace, j)) workspace->ranking[count++] = (Ranked){j, fractionality(x[j])};
    }
    workspace_sort_ranking(workspace, count);
    bool holds = true;
    for (int k = 0; holds && k < count; k++) {
        const int j = workspace->ranking[k].variable;
        if (!workspace_is_fixed(workspace, j)) holds = !workspace_must_stop(workspace) && fix_near(workspace, j, x[j]);
    }
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        choice[j] = clamp(rint(x[j]), workspace->lower[j], workspace->upper[j]);
    }
    propagator_undo(workspace->host.propagator, mark);
    return holds;
}
