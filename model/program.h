/* A model's nonlinear parts, compiled for evaluators. Each term of a function is one of three kinds:
 * - a product of two variables. These make up the function's quadratic form, a symmetric sparse matrix.
 * - a ridge w * f(a'x + b), whose Hessian is a multiple of a a'.
 * - a step of the tape, which all functions share. The tape carries a sparse gradient for each step forwards and an
 *   adjoint backwards; its Hessian is the sum of adjoint * second derivative * outer product of argument gradients.
 * A slot is a place in the output: in the Jacobian's values, the objective's dense gradient or the Hessian's values. */
#ifndef MODEL_PROGRAM_H
#define MODEL_PROGRAM_H

#include "model/model.h"
#include "model/progress.h"

typedef struct {
    int index;
    double value;
} Coefficient;

/* One row of a form x'Qx / 2. Its entries off the diagonal follow those of the row before. */
typedef struct {
    int variable, slot, end;
    double diagonal;
} FormRow;

typedef struct {
    Operation operation;
    int first, count; /* of its entries */
    int hessian;      /* where its Hessian slots start; -1 if it has none or a constant one */
    double exponent, weight, offset;
} Ridge;

typedef struct {
    int variable, slot;
    double coefficient;
} RidgeEntry;

/* The tape's values are the variables that it uses, then one for each step. */
typedef struct {
    Operation operation;
    int first, count; /* of its edges */
    int second;       /* where its second derivatives are kept: aa for one argument; aa, ab, bb for two */
    double number;
} Step;

/* gradient[to] += partial[edge] * gradient[from] */
typedef struct {
    int to, from, edge;
} Chain;

/* output[slot] += weight * gradient[from] */
typedef struct {
    int slot, from;
    double weight;
} Scatter;

/* Adds adjoint[value] * second[second] times g g' (if right is -1) or g h' + h g', for two ranges of tape gradients. */
typedef struct {
    int value, second;
    int left, left_count, right, right_count;
    int hessian;
} Outer;

/* Where a function's parts start; the next function's tell where they end. */
typedef struct {
    int row;
    int form, ridge, term, scatter, constant;
} Function;

/* The growing arrays of a program are counted like this. */
#define LIST(Type)                                                                                                     \
    struct {                                                                                                           \
        Type *at;                                                                                                      \
        int count, capacity;                                                                                           \
    }
/* Appends to a list, unless that fails the arena. */
#define LIST_APPEND(arena, list, ...)                                                                                  \
    do {                                                                                                               \
        if (ARENA_EXTEND(arena, (list).at, (list).capacity, (list).count + 1)) {                                       \
            (list).at[(list).count] = (__VA_ARGS__);                                                                   \
            (list).count++;                                                                                            \
        }                                                                                                              \
    } while (0)

typedef struct Program {
    int functions; /* the objective, then the nonlinear rows */
    Function *function;
    LIST(FormRow) form;
    LIST(Coefficient) form_entry;
    LIST(Ridge) ridge;
    LIST(RidgeEntry) ridge_entry;
    LIST(Coefficient) term; /* weights of tape values */
    LIST(Scatter) scatter;
    LIST(Coefficient) constant; /* the Hessian of forms and squares, by slot */

    LIST(int) input;
    LIST(Step) step;
    LIST(Coefficient) edge;     /* an argument's place among the values, and its weight in a sum */
    LIST(Coefficient) gradient; /* each entry's variable, and its value if constant */
    int constant_gradients;     /* these come first */
    LIST(Chain) chain;
    LIST(Outer) outer;
    int second_derivatives;

    int *hessian_slot;
    int *callback_slot;   /* of each variable of each callback term */
    int callback_hessian; /* where the slots of the host's Hessian start */
} Program;

/* Sets the model's program, Hessian pattern, has_hessian and objective_is_quadratic. */
pollard_code program_compile(Model *model, Limits *limits);

/* The stages of program_compile. The gradient of tape node n is entries [first[n], first[n] + count[n]). */
typedef struct {
    int *value, *first, *count;
} TapePlaces;

/* `wanted` marks the nodes that are terms, and gains those below them. */
pollard_code program_record_tape(Model *model, bool *wanted, Arena *scratch, Progress *progress, TapePlaces *places);
pollard_code program_lay_out_hessian(Model *model, Arena *scratch, Progress *progress);

static inline pollard_code fail_large_derivatives(void) {
    return FAIL(POLLARD_ERROR_UNSUPPORTED, "the model's first derivatives take more than %d operations",
                GRAPH_MAX_ARGUMENTS);
}

static inline bool ridge_is_square(const Ridge *ridge) {
    return ridge->operation == OP_POWER && ridge->exponent == 2;
}

#endif
