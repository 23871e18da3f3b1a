/* Reads the .nl format (Gay, "Writing .nl Files") from memory. */
#ifndef MODEL_NL_READER_H
#define MODEL_NL_READER_H

#include "model/draft.h"
#include "model/nl/scanner.h"
#include "model/progress.h"

/* Decoded texts. A missing name file is empty. */
typedef struct {
    const char *path;
    Text model, row_names, variable_names;
} NlInput;

pollard_code nl_parse(const NlInput *input, const Options *options, Limits *limits, Model **model);

/* The rest is shared by the reader's own files. */

typedef struct {
    int variables, rows, objectives, defined_variables;
    long nonlinear_rows, jacobian_entries, gradient_entries;
    /* Integrality follows from a variable's position: each range below ends with its integers. */
    long nonlinear_in_both, nonlinear_in_rows, nonlinear_in_objectives;
    long integer_in_both, integer_in_rows, integer_in_objectives, linear_integers;
} NlHeader;

typedef enum { SUFFIX_SOSNO, SUFFIX_REF, SUFFIX_SOS, SUFFIX_SOSREF, SUFFIX_COUNT } SetSuffix;

typedef struct {
    Arena arena;
    Scanner scanner;
    Progress progress;
    NlHeader header;
    Builder *builder;
    int row; /* whose segment is being read; header.rows for a defined variable */

    int *variable_node; /* of variables and defined variables, or NO_NODE so far */
    struct Pending *pending;
    int *operand;
    double *weight;
    int pendings, pending_capacity, operands, operand_capacity, weight_capacity;
    int jumps; /* pending operators that are discontinuous */

    unsigned char *seen; /* the segments of each row, then of each objective */
    bool has_bounds, has_row_bounds;
    long jacobian_entries, gradient_entries;
    double *suffix[SUFFIX_COUNT];
} Reader;

void nl_read_header(Scanner *scanner, NlHeader *header, NlOrigin *origin);
bool nl_is_integer(const NlHeader *header, int variable);

/* These give NO_NODE after an error. */
int nl_read_expression(Reader *reader);
/* `count` lines of a variable and its coefficient, then an expression. */
int nl_read_defined_variable(Reader *reader, int count);

void nl_read_suffix(Reader *reader);
void nl_add_sets(Reader *reader);

/* Gives the builder's variables and rows their names, unless the files belong to another model. */
void nl_read_names(Reader *reader, const NlInput *input, const Options *options);

/* Counts work, and turns a limit or a failed allocation into the scanner's error. Returns whether to go on. */
static inline bool nl_proceed(Reader *reader) {
    if (!scan_ok(&reader->scanner)) return false;
    const Builder *builder = reader->builder;
    if (builder->code != POLLARD_OK || builder->arena.failed || builder->graph.arena.failed) {
        reader->scanner.code = draft_code(builder);
    } else {
        reader->scanner.code = reader->arena.failed ? fail_memory() : progress_check(&reader->progress, 1);
    }
    return scan_ok(&reader->scanner);
}

/* The name of the function whose segment is being read. */
static inline const char *nl_function_name(const Reader *reader, char buffer[NAME_SIZE]) {
    return reader->row == reader->header.rows ? "a defined variable"
                                              : draft_row_name(reader->builder, reader->row, buffer);
}

#endif
