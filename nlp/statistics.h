/* Totals over a node solver's solves, by the class of the verdict. */
#ifndef NLP_STATISTICS_H
#define NLP_STATISTICS_H

#include "base/options.h"

#include <pollard/solver.h>

typedef enum { CLASS_INFEASIBLE, CLASS_CUTOFF, CLASS_OPEN, CLASS_UNDECIDED, CLASS_COUNT } NodeClass;

enum { DECIDER_COUNT = POLLARD_DECIDED_BY_CONVERGENCE + 1, ENGINE_COUNT = NLP_DCI + 1, TIME_BUCKETS = 640 };

typedef struct {
    long nodes, iterations, pivots;
    long decided_by[DECIDER_COUNT];
    double seconds;
    long times[TIME_BUCKETS]; /* a histogram on a logarithmic scale, for the percentiles */
} ClassStatistics;

typedef struct pollard_statistics {
    ClassStatistics classes[CLASS_COUNT];
    long decided_by_engine[ENGINE_COUNT]; /* indexed by NlpChoice */
    long iterations, pivots;              /* of all work, look-aheads and heuristics included */
    long evaluations, steering_lps;
} Statistics;

/* Counts one node in its class. The totals of all work are kept apart from this. */
void statistics_count_node(Statistics *statistics, NodeClass node_class, pollard_decider decider, long iterations,
                           long pivots, double seconds);
void statistics_add(Statistics *total, const Statistics *part);
void statistics_subtract(Statistics *total, const Statistics *part);

#endif
