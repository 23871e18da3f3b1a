/* One step of presolve from a model to a smaller one, with the ways there and back. */
#ifndef BNB_PRESOLVE_STAGE_H
#define BNB_PRESOLVE_STAGE_H

#include "model/builder.h"

static inline bool model_is_binary(const Model *model, int variable) {
    return model->integer[variable] && model->lower[variable] == 0 && model->upper[variable] == 1;
}

/* How to find a variable's value from a row: it moves from its replacement's value just far enough to keep
 *     row_lower <= coefficient * x[variable] + (the other entries) + expression <= row_upper,
 * and then its own bounds win. */
typedef struct {
    int variable;
    double coefficient, lower, upper;
    double row_lower, row_upper;
    int first, count; /* the other entries, in the stage's lists */
    int expression;   /* a node of the source's graph, or NO_NODE */
} Elimination;

typedef struct Stage {
    Arena arena;
    struct Stage *earlier, *later;
    const Model *source;
    Model *reduced;

    /* For each source variable. One that was eliminated stands for 0 here; it is in no expression. */
    Replacement *replacement;
    int *switch_variable; /* or NULL. A binary of the source that multiplies the replacement, or -1 */
    Elimination *eliminations;
    int *index;
    double *value;
    int elimination_count, entry_count;
    int elimination_capacity, index_capacity, value_capacity;

    int *source_variable; /* for each reduced variable; -1 for a new one */
    int *source_node;     /* for a new variable, the node of the source's graph that it stands for */
    int *source_row;      /* for each reduced row, the row whose multiplier it is likely to share, or -1 */

    double *source_x, *node_value; /* scratch */
} Stage;

/* A stage in which every variable stands for itself. NULL if memory ran out. */
Stage *stage_create(const Model *source);
void stage_free(Stage *stage);

/* Adds a source variable to the reduced model, with its name, start and priority, and returns its number there. */
int stage_keep_variable(Stage *stage, Builder *builder, int variable, double lower, double upper);
/* Creates a builder with the source's variables, its rows and the linear parts of its functions, and with room in the
 * stage for this many more variables and rows. */
pollard_code stage_copy_linear_parts(Stage *stage, int new_variables, int new_rows, Builder **builder);
/* Appends a step to the way back, which takes the last first. `row` may hold the step's own variable. */
void stage_record(Stage *stage, Elimination step, SparseRow row);
/* Adds the SOS sets, whose variables must all have been kept, and makes stage->reduced. That stays NULL at a limit,
 * and if the source is proved convex but the new model is not. */
pollard_code stage_finish(Stage *stage, Builder *builder, Limits *limits);

void stage_reduce_point(Stage *stage, const double *source_x, double *x);
/* The result is stage->source_x. */
const double *stage_restore_point(Stage *stage, const double *x);

#endif
