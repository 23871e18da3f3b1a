#include "heuristics/scatter.h"

/* A variable moves by at most its size times 10 to a power between these, drawn once for the whole point: wide bounds
 * are seldom meant as a guide. */
static const double LEAST_REACH_POWER = 0, MOST_REACH_POWER = 4;

void scatter_point(Workspace *workspace, const double *centre, double share, double *point) {
    Random *random = &workspace->random;
    const double reach = pow(10, random_between(random, LEAST_REACH_POWER, MOST_REACH_POWER));
    for (int j = 0; j < workspace->model->variables; j++) {
        const double lower = workspace->lower[j];
        const double upper = workspace->upper[j];
        point[j] = clamp(centre[j], lower, upper);
        if (random_between(random, 0, 1) >= share) continue;
        const double radius = (isfinite(upper - lower) ? reach : sqrt(reach)) * larger(1, fabs(point[j]));
        point[j] = random_between(random, larger(lower, point[j] - radius), smaller(upper, point[j] + radius));
    }
}
