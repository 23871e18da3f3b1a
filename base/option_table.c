/* The one definition of every option. Flags, AMPL options, the C call, the help and the reference page come from it. */
#include "base/option_table.h"

#include "base/options.h"

#include <math.h>

#define FIELD(field) #field, offsetof(Options, field)
#define REAL(field, minimum, maximum)                                                                                  \
    FIELD(field), OPTION_REAL, "number from " #minimum " to " #maximum, minimum, maximum
#define REAL_FROM(field, minimum) FIELD(field), OPTION_REAL, "number >= " #minimum, minimum, INFINITY
#define COUNT(field, minimum, maximum)                                                                                 \
    FIELD(field), OPTION_COUNT, "integer from " #minimum " to " #maximum, minimum, maximum
#define COUNT_FROM(field, minimum) FIELD(field), OPTION_COUNT, "integer >= " #minimum, minimum, INFINITY
#define SWITCH(field) FIELD(field), OPTION_SWITCH, "on|off", 0, 1
#define CHOICE(field, words) FIELD(field), OPTION_CHOICE, words, 0, 0

const OptionSpec option_table[] = {
    {REAL_FROM(time_limit, 0), "inf", NULL, "Stop after this many seconds."},
    {COUNT_FROM(node_limit, 0), "inf", NULL, "Stop after this many nodes."},
    {COUNT_FROM(iteration_limit, 0), "3000", NULL, "Iterations that an engine may spend on one NLP."},
    {REAL_FROM(gap, 0), "1e-4", NULL, "Stop when the best point is this close to the bound, relative to its value."},
    {REAL_FROM(absolute_gap, 0), "1e-6", NULL, "Stop when the best point is this close to the bound."},
    {REAL(tolerance, 1e-12, 0.1), "1e-6", NULL, "The scaled optimality error at which an NLP counts as solved."},
    {REAL(feasibility_tolerance, 1e-10, 0.1), "1e-6", NULL, "How far a feasible point may violate a row."},
    {SWITCH(assume_convex), "off", NULL, "Treat the model as convex without a proof."},
    {COUNT(log_level, 0, 2), "1", NULL, "0 is silent, 1 shows progress, 2 adds the iterations of every NLP."},
    {CHOICE(preset, "default|paper"), "default", NULL,
     "With paper, run Byrd, Curtis and Nocedal's Algorithms I and II as published."},

    {CHOICE(nlp, "auto|sqp|elastic|primal-dual|dci"), "auto", "sqp",
     "The NLP engine; auto is SQP with the others as fallbacks."},
    {CHOICE(hessian, "exact|bfgs"), "exact", NULL, "Second derivatives, or a quasi-Newton approximation."},
    {CHOICE(line_search, "flexible|armijo"), "flexible", "armijo", "How the SQP accepts a step."},
    {CHOICE(steering, "lp|qp"), "lp", "qp", "What tells the SQP how much violation a step can remove."},
    {SWITCH(step_f), "on", NULL, "Drive rho to 0 quadratically near an infeasible stationary point."},
    {SWITCH(scaling), "on", "off", "Scale the objective and the rows by their gradients."},
    {SWITCH(propagate), "on", "off", "Tighten each node's box by interval reasoning."},
    {SWITCH(early_stop), "on", "off", "End a node's solve at the first certificate."},
    {SWITCH(warm_start), "on", NULL, "Start a node from its parent's solution."},

    {COUNT(threads, 0, 1024), "1", NULL, "Threads for the search; 0 means one for each core."},
    {SWITCH(presolve), "on", "off", "Simplify the model before the search."},
    {SWITCH(probing), "on", NULL, "In presolve, try both values of each binary, and tighten rows by what follows."},
    {SWITCH(heuristics), "on", "off", "Look for points beside the tree: the start, dives, a pump, neighbourhoods."},
    {SWITCH(cuts), "on", NULL, "Add cutting planes at the root."},
    {COUNT_FROM(cut_delay, 0), "500", NULL, "The most nodes to search, on one thread, before the cuts and a new root."},
    {SWITCH(strong_branching), "on", NULL, "Look ahead at a variable's children until its pseudocosts are reliable."},
    {SWITCH(reduced_cost_fixing), "on", NULL, "Tighten integers whose reduced costs would pass the cutoff."},
    {SWITCH(integral_objective), "on", NULL, "Prune sooner when the objective can only change in equal steps."},
    {SWITCH(conflicts), "on", NULL, "Learn from each dead node which combination of bounds to avoid."},
    {SWITCH(prove_infeasible), "on", "off",
     "Try to prove a locally infeasible model infeasible by splitting intervals."},
    {SWITCH(restarts), "on", NULL,
     "Start a new tree when the root has fixed many integers, or a large one has hardly begun."},
    {SWITCH(check_optimum), "off", NULL,
     "For debugging: take the start point as an optimum, and fail if any step cuts it off."},
    {REAL_FROM(memory_limit, 0), "inf", NULL, "Megabytes for open nodes. Near it go depth first; at it stop."},
};

const int option_count = sizeof option_table / sizeof *option_table;

_Static_assert(sizeof option_table / sizeof *option_table <= 64, "Options.given has one bit per option");
