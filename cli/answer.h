/* The outcome of a solve, and the three forms in which it leaves the program: text, JSON and a .sol file. */
#ifndef CLI_ANSWER_H
#define CLI_ANSWER_H

#include "cli/command.h"

typedef struct {
    const pollard_model *model; /* NULL if the reading was stopped */
    pollard_status status;
    pollard_limit limit;
    double objective, bound, gap, violation; /* NAN where there is none */
    bool feasible, convex;
    const double *point, *row_multipliers, *bound_multipliers; /* each may be NULL */
    long nodes;
    double iterations, seconds;
    const pollard_statistics *statistics; /* may be NULL */
} Answer;

enum { SENTENCE_SIZE = 256 };

/* The status in words, with the objective: "time limit, feasible solution; objective 3.5; bound 3". */
void answer_sentence(const Answer *answer, char sentence[SENTENCE_SIZE]);
void answer_print_summary(const Answer *answer, FILE *stream, bool all_values);
ExitCode answer_print_json(const Answer *answer);
/* The multipliers of the bounds are for AMPL's clients, and left out otherwise. */
ExitCode answer_write_sol(const Answer *answer, const char *path, bool with_bound_multipliers);

#endif
