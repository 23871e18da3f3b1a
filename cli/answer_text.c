#include "cli/answer.h"
#include "cli/class_table.h"

#include <math.h>
#include <string.h>

enum { LISTED_VALUES = 30, WIDEST_NAME = 40 };

/* Smaller values are rounding noise, and the short list leaves them out. */
static const double NEGLIGIBLE = 1e-11;

static const char *limit_words(pollard_limit limit) {
    switch (limit) {
    case POLLARD_LIMIT_TIME: return "time limit";
    case POLLARD_LIMIT_ITERATIONS: return "iteration limit";
    case POLLARD_LIMIT_NODES: return "node limit";
    case POLLARD_LIMIT_MEMORY: return "memory limit";
    case POLLARD_LIMIT_INTERRUPT: return "interrupted";
    default: return "limit";
    }
}

/* JuMP looks for the very words "time limit, feasible solution". */
static int describe_status(const Answer *answer, char *text, size_t size) {
    const char *words = pollard_status_name(answer->status);
    const char *point = answer->feasible ? ", feasible solution" : ", no feasible solution";
    switch (answer->status) {
    case POLLARD_LOCALLY_OPTIMAL: words = "locally optimal (the model is not proved convex)"; break;
    case POLLARD_INFEASIBLE: words = "infeasible (proved)"; break;
    case POLLARD_LOCALLY_INFEASIBLE: words = "locally infeasible (not proved: a feasible point may exist)"; break;
    case POLLARD_LIMIT: return snprintf(text, size, "%s%s", limit_words(answer->limit), point);
    case POLLARD_FAILED: return snprintf(text, size, "%s%s", words, point);
    default: break;
    }
    return snprintf(text, size, "%s", words);
}

void answer_sentence(const Answer *answer, char sentence[SENTENCE_SIZE]) {
    size_t used = (size_t)describe_status(answer, sentence, SENTENCE_SIZE);
    if (answer->feasible) {
        used += (size_t)snprintf(sentence + used, SENTENCE_SIZE - used, "; objective %.10g", answer->objective);
    }
    if (answer->status != POLLARD_OPTIMAL && isfinite(answer->bound)) {
        snprintf(sentence + used, SENTENCE_SIZE - used, "; bound %.10g", answer->bound);
    }
}

/* Characters, not the bytes of their UTF-8 form. */
static int width_of(const char *name) {
    int width = 0;
    for (; *name; name++) width += ((unsigned char)*name & 0xC0U) != 0x80U;
    return width;
}

static void print_values(const Answer *answer, FILE *stream, bool all_values) {
    const int variables = pollard_model_variables(answer->model);
    const double *point = answer->point;
    int wanted = 0;
    int width = 0;
    for (int j = 0; j < variables; j++) {
        if (!all_values && (fabs(point[j]) < NEGLIGIBLE || wanted++ >= LISTED_VALUES)) continue;
        const int own = width_of(pollard_model_variable_name(answer->model, j));
        if (own > width && own <= WIDEST_NAME) width = own;
    }
    fputs(answer->feasible ? "\nSolution\n" : "\nLast point, which is not feasible\n", stream);
    int listed = 0;
    for (int j = 0; j < variables && (all_values || listed < LISTED_VALUES); j++) {
        if (!all_values && fabs(point[j]) < NEGLIGIBLE) continue;
        const char *name = pollard_model_variable_name(answer->model, j);
        fprintf(stream, "  %-*s  %.10g\n", width + (int)strlen(name) - width_of(name), name, point[j] + 0.0);
        listed++;
    }
    if (listed < wanted) {
        fprintf(stream, "  and %d more that are not 0; --all-values lists them\n", wanted - listed);
    } else if (listed < variables) {
        fputs(listed > 0 ? "  all others are 0\n" : "  all variables are 0\n", stream);
    }
}

void answer_print_summary(const Answer *answer, FILE *stream, bool all_values) {
    if (answer->point && (answer->feasible || all_values)) print_values(answer, stream, all_values);
    char status[SENTENCE_SIZE];
    describe_status(answer, status, sizeof status);
    fprintf(stream, "\nStatus      %s\n", status);
    if (answer->feasible) fprintf(stream, "Objective   %.10g\n", answer->objective);
    if (isfinite(answer->bound)) fprintf(stream, "Bound       %.10g\n", answer->bound);
    if (isfinite(answer->gap)) fprintf(stream, "Gap         %.3g%%\n", 100 * answer->gap);
    if (isfinite(answer->violation)) fprintf(stream, "Violation   %.4g\n", answer->violation);
    fprintf(stream, "Nodes       %ld\nIterations  %.0f\nSeconds     %.4f\n", answer->nodes, answer->iterations,
            answer->seconds);
    if (answer->nodes > 1) print_class_table(stream, answer->statistics);
}
