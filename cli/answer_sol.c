/* An answer in AMPL's terms: the result code, the message and the suffixes. */
#include "cli/answer.h"

#include <math.h>
#include <stdlib.h>

enum {
    RESULT_OPTIMAL = 0,
    RESULT_LOCALLY_OPTIMAL = 1,
    RESULT_INFEASIBLE = 200,
    RESULT_LOCALLY_INFEASIBLE = 201,
    RESULT_UNBOUNDED = 300,
    RESULT_LIMIT_WITH_POINT = 400,
    RESULT_LIMIT_WITHOUT_POINT = 470,
    RESULT_FAILED = 500
};

enum { GAP_SUFFIXES = 6 };

/* What AMPL's own drivers add to a limit's code. */
static int limit_offset(pollard_limit limit) {
    switch (limit) {
    case POLLARD_LIMIT_INTERRUPT: return 1;
    case POLLARD_LIMIT_TIME: return 2;
    case POLLARD_LIMIT_ITERATIONS: return 3;
    case POLLARD_LIMIT_NODES: return 4;
    default: return 0;
    }
}

static int result_code(const Answer *answer) {
    switch (answer->status) {
    case POLLARD_OPTIMAL: return RESULT_OPTIMAL;
    case POLLARD_LOCALLY_OPTIMAL: return RESULT_LOCALLY_OPTIMAL;
    case POLLARD_INFEASIBLE: return RESULT_INFEASIBLE;
    case POLLARD_LOCALLY_INFEASIBLE: return RESULT_LOCALLY_INFEASIBLE;
    case POLLARD_UNBOUNDED: return RESULT_UNBOUNDED;
    case POLLARD_LIMIT:
        return (answer->feasible ? RESULT_LIMIT_WITH_POINT : RESULT_LIMIT_WITHOUT_POINT) + limit_offset(answer->limit);
    default: return RESULT_FAILED;
    }
}

/* Raising a lower bound can only make the optimum worse, so a multiplier's sign tells whose it is. */
static void split_bound_multipliers(const Answer *answer, double *lower, double *upper) {
    const bool maximises = pollard_model_maximises(answer->model);
    for (int j = 0; j < pollard_model_variables(answer->model); j++) {
        const double multiplier = answer->bound_multipliers[j];
        ((multiplier > 0) != maximises ? lower : upper)[j] = multiplier;
    }
}

ExitCode answer_write_sol(const Answer *answer, const char *path, bool with_bound_multipliers) {
    double *lower = NULL;
    double *upper = NULL;
    if (with_bound_multipliers && answer->bound_multipliers) {
        const size_t variables = (size_t)pollard_model_variables(answer->model);
        lower = calloc(2 * variables + 1, sizeof *lower);
        if (!lower) return complain_of_memory();
        upper = lower + variables;
        split_bound_multipliers(answer, lower, upper);
    }
    const double absolute_gap = fabs(answer->objective - answer->bound);
    const pollard_suffix suffixes[] = {
        {"bestbound", POLLARD_SUFFIX_OBJECTIVE, &answer->bound},
        {"bestbound", POLLARD_SUFFIX_PROBLEM, &answer->bound},
        {"relmipgap", POLLARD_SUFFIX_OBJECTIVE, &answer->gap},
        {"relmipgap", POLLARD_SUFFIX_PROBLEM, &answer->gap},
        {"absmipgap", POLLARD_SUFFIX_OBJECTIVE, &absolute_gap},
        {"absmipgap", POLLARD_SUFFIX_PROBLEM, &absolute_gap},
        {"rc", POLLARD_SUFFIX_VARIABLES, answer->bound_multipliers},
        {"ipopt_zL_out", POLLARD_SUFFIX_VARIABLES, lower},
        {"ipopt_zU_out", POLLARD_SUFFIX_VARIABLES, upper},
    };
    const int suffix_count = lower ? (int)(sizeof suffixes / sizeof *suffixes) : GAP_SUFFIXES;

    char sentence[SENTENCE_SIZE];
    char message[2 * SENTENCE_SIZE];
    answer_sentence(answer, sentence);
    snprintf(message, sizeof message, "Pollard %s: %s", pollard_version(), sentence);
    /* Clients load whatever point comes with a limit, so it must be a feasible one. */
    const double *point = answer->status == POLLARD_LIMIT && !answer->feasible ? NULL : answer->point;
    const pollard_code code = pollard_write_sol(path, answer->model, message, result_code(answer), point,
                                                answer->row_multipliers, suffix_count, suffixes);
    free(lower);
    return check(code);
}
