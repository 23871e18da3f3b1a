#include "cli/class_table.h"

static const double MICROSECONDS = 1e6;

static double figure(const pollard_statistics *statistics, const char *node_class, const char *what) {
    char name[64];
    snprintf(name, sizeof name, "%s.%s", node_class, what);
    return pollard_statistics_get(statistics, name);
}

void print_class_table(FILE *stream, const pollard_statistics *statistics) {
    static const char *const classes[] = {"infeasible", "cutoff", "open", "undecided"};
    fprintf(stream, "\n%21s%-42s%-19s%s\n", "", "decided by", "mean per node", "microseconds");
    fprintf(stream, "%-11s%8s  %11s%7s%11s%11s  %10s%7s  %8s%9s\n", "nodes", "count", "propagation", "pool",
            "early stop", "converged", "iterations", "pivots", "median", "95%");
    for (size_t k = 0; k < sizeof classes / sizeof *classes; k++) {
        const char *name = classes[k];
        const double nodes = figure(statistics, name, "nodes");
        if (!(nodes > 0)) continue;
        fprintf(stream, "%-11s%8.0f  %11.0f %6.0f %10.0f %10.0f  %10.2f %6.1f  %8.1f %8.1f\n", name, nodes,
                figure(statistics, name, "by_propagation"), figure(statistics, name, "by_pool"),
                figure(statistics, name, "by_early_stop"), figure(statistics, name, "by_convergence"),
                figure(statistics, name, "iterations") / nodes, figure(statistics, name, "pivots") / nodes,
                MICROSECONDS * figure(statistics, name, "median_seconds"),
                MICROSECONDS * figure(statistics, name, "p95_seconds"));
    }
}
