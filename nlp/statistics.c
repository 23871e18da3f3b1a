#include "nlp/statistics.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/* Bucket k holds the times from 2^(k / 16) to 2^((k + 1) / 16) nanoseconds: a percentile is right to about 2%. */
enum { BUCKETS_PER_DOUBLING = 16 };

typedef enum { FIGURE_COUNT, FIGURE_SECONDS, FIGURE_PERCENTILE } FigureKind;

typedef struct {
    const char *name;
    size_t offset;
    FigureKind kind;
    double share; /* of a percentile */
} Figure;

#define COUNT(name, field)                                                                                             \
    { name, offsetof(Statistics, field), FIGURE_COUNT, 0 }
#define CLASS(name, index)                                                                                             \
    COUNT(name ".nodes", classes[index].nodes), COUNT(name ".iterations", classes[index].iterations),                  \
        COUNT(name ".pivots", classes[index].pivots),                                                                  \
        {name ".seconds", offsetof(Statistics, classes[index].seconds), FIGURE_SECONDS, 0},                            \
        {name ".median_seconds", offsetof(Statistics, classes[index]), FIGURE_PERCENTILE, 0.5},                        \
        {name ".p95_seconds", offsetof(Statistics, classes[index]), FIGURE_PERCENTILE, 0.95},                          \
        COUNT(name ".by_propagation", classes[index].decided_by[POLLARD_DECIDED_BY_PROPAGATION]),                      \
        COUNT(name ".by_pool", classes[index].decided_by[POLLARD_DECIDED_BY_POOL]),                                    \
        COUNT(name ".by_early_stop", classes[index].decided_by[POLLARD_DECIDED_BY_EARLY_STOP]),                        \
        COUNT(name ".by_convergence", classes[index].decided_by[POLLARD_DECIDED_BY_CONVERGENCE])

static const Figure figures[] = {
    CLASS("infeasible", CLASS_INFEASIBLE),
    CLASS("cutoff", CLASS_CUTOFF),
    CLASS("open", CLASS_OPEN),
    CLASS("undecided", CLASS_UNDECIDED),
    COUNT("engine.sqp", decided_by_engine[NLP_SQP]),
    COUNT("engine.elastic", decided_by_engine[NLP_ELASTIC]),
    COUNT("engine.primal-dual", decided_by_engine[NLP_PRIMAL_DUAL]),
    COUNT("engine.dci", decided_by_engine[NLP_DCI]),
    COUNT("iterations", iterations),
    COUNT("pivots", pivots),
    COUNT("evaluations", evaluations),
    COUNT("steering_lps", steering_lps),
};

enum { FIGURE_TOTAL = sizeof figures / sizeof *figures };

void statistics_count_node(Statistics *statistics, NodeClass node_class, pollard_decider decider, long iterations,
                           long pivots, double seconds) {
    ClassStatistics *group = &statistics->classes[node_class];
    group->nodes++;
    group->iterations += iterations;
    group->pivots += pivots;
    group->decided_by[decider]++;
    group->seconds += seconds;
    const int bucket = seconds > 1e-9 ? (int)(BUCKETS_PER_DOUBLING * log2(1e9 * seconds)) : 0;
    group->times[bucket < TIME_BUCKETS ? bucket : TIME_BUCKETS - 1]++;
}

static void add_counts(long *total, const long *part, int count, long sign) {
    for (int k = 0; k < count; k++) total[k] += sign * part[k];
}

static void add_signed(Statistics *total, const Statistics *part, long sign) {
    for (int c = 0; c < CLASS_COUNT; c++) {
        ClassStatistics *group = &total->classes[c];
        group->nodes += sign * part->classes[c].nodes;
        group->iterations += sign * part->classes[c].iterations;
        group->pivots += sign * part->classes[c].pivots;
        group->seconds += (double)sign * part->classes[c].seconds;
        add_counts(group->decided_by, part->classes[c].decided_by, DECIDER_COUNT, sign);
        add_counts(group->times, part->classes[c].times, TIME_BUCKETS, sign);
    }
    add_counts(total->decided_by_engine, part->decided_by_engine, ENGINE_COUNT, sign);
    total->iterations += sign * part->iterations;
    total->pivots += sign * part->pivots;
    total->evaluations += sign * part->evaluations;
    total->steering_lps += sign * part->steering_lps;
}

void statistics_add(Statistics *total, const Statistics *part) {
    add_signed(total, part, 1);
}

void statistics_subtract(Statistics *total, const Statistics *part) {
    add_signed(total, part, -1);
}

static double percentile(const ClassStatistics *group, double share) {
    long below = 0;
    for (int bucket = 0; group->nodes > 0 && bucket < TIME_BUCKETS; bucket++) {
        below += group->times[bucket];
        if ((double)below >= share * (double)group->nodes) return 1e-9 * exp2((bucket + 0.5) / BUCKETS_PER_DOUBLING);
    }
    return 0;
}

const char *pollard_statistics_name(int index) {
    return index >= 0 && index < FIGURE_TOTAL ? figures[index].name : NULL;
}

double pollard_statistics_get(const pollard_statistics *statistics, const char *name) {
    for (int k = 0; name && k < FIGURE_TOTAL; k++) {
        if (strcmp(name, figures[k].name) != 0) continue;
        const void *field = (const char *)statistics + figures[k].offset;
        switch (figures[k].kind) {
        case FIGURE_COUNT: return (double)*(const long *)field;
        case FIGURE_SECONDS: return *(const double *)field;
        case FIGURE_PERCENTILE: return percentile(field, figures[k].share);
        }
    }
    return NAN;
}
