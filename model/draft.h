/* What a builder has been told so far. Private to model/. */
#ifndef MODEL_DRAFT_H
#define MODEL_DRAFT_H

#include "model/builder.h"
#include "model/text.h"

enum { MODEL_MAX_SIZE = 50000000, DRAFT_MESSAGE_SIZE = 640 };

/* A name is an offset into the builder's `names`, where 0 means none. */
typedef struct {
    double lower, upper, start, priority;
    int name;
    bool integer;
} DraftVariable;

typedef struct {
    double lower, upper, constant;
    int name;
    Curvature curvature;
} DraftRow;

/* An entry of a matrix whose rows may come in any order. */
typedef struct {
    int row, index;
    double value;
} DraftEntry;

typedef struct {
    DraftEntry *entry;
    int count, capacity;
} DraftList;

struct pollard_builder {
    Arena arena;
    Graph graph;
    pollard_code code;
    char message[DRAFT_MESSAGE_SIZE];

    DraftVariable *variable;
    DraftRow *row, objective;
    int variables, variable_capacity, rows, row_capacity;
    bool maximise, has_start;
    char *names;
    int name_bytes, name_capacity;
    NlOrigin nl;

    DraftList linear, expressions;   /* the variables and the nodes of each row or POLLARD_OBJECTIVE */
    DraftList sets, members;         /* SOS: the index of a set is its type; the row of a member is its set */
    DraftList terms, term_variables; /* callbacks: the index of a term is its curvature; a variable's row is its term */
    Callbacks callbacks;             /* only the functions and the Hessian's pattern */
    int *image, imported_nodes;
};

/* Remembers an error, unless there already is one. */
void draft_fail(Builder *builder, pollard_code code, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* The first error, which becomes the thread's last one. */
pollard_code draft_code(const Builder *builder);

/* Keeps a cleaned copy of `size` bytes, and returns it as a name. */
int draft_keep_name(Builder *builder, const char *name, size_t size);
/* The given name, or else x7 or row7 written into `buffer`. */
const char *draft_variable_name(const Builder *builder, int variable, char buffer[NAME_SIZE]);
const char *draft_row_name(const Builder *builder, int row, char buffer[NAME_SIZE]);

/* Fails, with the name of the row or variable, if no number lies within the bounds. */
pollard_code draft_check_bounds(const Builder *builder, bool of_row, int index, double lower, double upper);

static inline DraftRow *draft_row(Builder *builder, int row) {
    return row == POLLARD_OBJECTIVE ? &builder->objective : &builder->row[row];
}

/* Gathers a list by rows, in the order given; the row POLLARD_OBJECTIVE becomes the last one. */
bool draft_gather(Arena *arena, const DraftList *list, int rows, int columns, Sparse *matrix);

/* Fills in the model's graph, expressions, linear part, row bounds and what is nonlinear. It needs the model's
 * sizes, sense, names and callbacks. */
pollard_code draft_split_functions(Builder *builder, Limits *limits, Model *model);

#endif
