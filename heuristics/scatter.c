#include "heuristics/scatter.h"

/* A variable moves by at most its size times 10^(MOST_REACH_POWER u^2), for one u from 0 to 1: wide bounds are seldom
 * meant as a guide. Without bounds the power is half that. */
static const double MOST_REACH_POWER = 4;
/* The chance that all variables go to the same place in their ranges, as in a flat start for a power flow. */
static const double FLAT_CHANCE = 0.3;

void scatter_point(Workspace *workspace, const double *centre, double share, double *point) {
    Random *random = &workspace->random;
    const double reach = pow(10, MOST_REACH_POWER * pow(random_between(random, 0, 1), 2));
    const bool is_flat = random_between(random, 0, 1) < FLAT_CHANCE;
    double place = random_between(random, 0, 1);
    for (int j = 0; j < workspace->model->variables; j++) {
        const double lower = workspace->lower[j];
        const double upper = workspace->upper[j];
        point[j] = clamp(centre[j], lower, upper);
        if (random_between(random, 0, 1) >= share) continue;
        const double radius = (isfinite(upper - lower) ? reach : sqrt(reach)) * larger(1, fabs(point[j]));
        const double from = larger(lower, point[j] - radius);
        if (!is_flat) place = random_between(random, 0, 1);
        point[j] = from + place * (smaller(upper, point[j] + radius) - from);
    }
}
