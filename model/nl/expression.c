/* Reads expressions in prefix form with a stack of pending operators, so that nesting costs no call stack. */
#include "model/nl/reader.h"

#include <math.h>

typedef enum {
    RULE_UNKNOWN,
    RULE_REFUSED,
    RULE_APPLY,   /* the operation on the operands, in their order */
    RULE_SWAPPED, /* on two operands, exchanged */
    RULE_DIFFERENCE,
    RULE_EXCESS,
    RULE_NEGATE,
    RULE_CEILING,
    RULE_SQUARE,
    RULE_ROOT,
    RULE_LOG10,
    RULE_QUOTIENT,
    RULE_UNEQUAL,
    RULE_NOT,
    RULE_AND,
    RULE_OR,
    RULE_PIECEWISE
} Rule;

enum { COUNTED = -1, OPCODES = 79 };

typedef struct {
    Rule rule;
    int operands;
    Operation operation;
    const char *name; /* if refused */
} Opcode;

static const Opcode OPCODE[OPCODES] = {
    [0] = {RULE_APPLY, 2, OP_SUM, NULL},
    [1] = {RULE_DIFFERENCE, 2, OP_SUM, NULL},
    [2] = {RULE_APPLY, 2, OP_PRODUCT, NULL},
    [3] = {RULE_APPLY, 2, OP_DIVIDE, NULL},
    [4] = {RULE_APPLY, 2, OP_REMAINDER, NULL},
    [5] = {RULE_APPLY, 2, OP_GENERAL_POWER, NULL},
    [6] = {RULE_EXCESS, 2, OP_MAX, NULL},
    [11] = {RULE_APPLY, COUNTED, OP_MIN, NULL},
    [12] = {RULE_APPLY, COUNTED, OP_MAX, NULL},
    [13] = {RULE_APPLY, 1, OP_FLOOR, NULL},
    [14] = {RULE_CEILING, 1, OP_FLOOR, NULL},
    [15] = {RULE_APPLY, 1, OP_ABS, NULL},
    [16] = {RULE_NEGATE, 1, OP_SUM, NULL},
    [20] = {RULE_OR, 2, OP_IF, NULL},
    [21] = {RULE_AND, 2, OP_IF, NULL},
    [22] = {RULE_APPLY, 2, OP_LESS, NULL},
    [23] = {RULE_APPLY, 2, OP_LESS_EQUAL, NULL},
    [24] = {RULE_APPLY, 2, OP_EQUAL, NULL},
    [28] = {RULE_SWAPPED, 2, OP_LESS_EQUAL, NULL},
    [29] = {RULE_SWAPPED, 2, OP_LESS, NULL},
    [30] = {RULE_UNEQUAL, 2, OP_EQUAL, NULL},
    [34] = {RULE_NOT, 1, OP_EQUAL, NULL},
    [35] = {RULE_APPLY, 3, OP_IF, NULL},
    [37] = {RULE_APPLY, 1, OP_TANH, NULL},
    [38] = {RULE_APPLY, 1, OP_TAN, NULL},
    [39] = {RULE_ROOT, 1, OP_POWER, NULL},
    [40] = {RULE_APPLY, 1, OP_SINH, NULL},
    [41] = {RULE_APPLY, 1, OP_SIN, NULL},
    [42] = {RULE_LOG10, 1, OP_LOG, NULL},
    [43] = {RULE_APPLY, 1, OP_LOG, NULL},
    [44] = {RULE_APPLY, 1, OP_EXP, NULL},
    [45] = {RULE_APPLY, 1, OP_COSH, NULL},
    [46] = {RULE_APPLY, 1, OP_COS, NULL},
    [47] = {RULE_APPLY, 1, OP_ATANH, NULL},
    [48] = {RULE_APPLY, 2, OP_ATAN2, NULL},
    [49] = {RULE_APPLY, 1, OP_ATAN, NULL},
    [50] = {RULE_APPLY, 1, OP_ASINH, NULL},
    [51] = {RULE_APPLY, 1, OP_ASIN, NULL},
    [52] = {RULE_APPLY, 1, OP_ACOSH, NULL},
    [53] = {RULE_APPLY, 1, OP_ACOS, NULL},
    [54] = {RULE_APPLY, COUNTED, OP_SUM, NULL},
    [55] = {RULE_QUOTIENT, 2, OP_TRUNCATE, NULL},
    [56] = {RULE_APPLY, 2, OP_PRECISION, NULL},
    [57] = {RULE_APPLY, 2, OP_ROUND, NULL},
    [58] = {RULE_APPLY, 2, OP_TRUNCATE, NULL},
    [59] = {.rule = RULE_REFUSED, .name = "count"},
    [60] = {.rule = RULE_REFUSED, .name = "numberof"},
    [61] = {.rule = RULE_REFUSED, .name = "numberof"},
    [62] = {.rule = RULE_REFUSED, .name = "atleast"},
    [63] = {.rule = RULE_REFUSED, .name = "atmost"},
    [64] = {RULE_PIECEWISE, COUNTED, OP_SUM, NULL},
    [65] = {.rule = RULE_REFUSED, .name = "symbolic if"},
    [66] = {.rule = RULE_REFUSED, .name = "exactly"},
    [67] = {.rule = RULE_REFUSED, .name = "!atleast"},
    [68] = {.rule = RULE_REFUSED, .name = "!atmost"},
    [69] = {.rule = RULE_REFUSED, .name = "!exactly"},
    [70] = {RULE_AND, COUNTED, OP_IF, NULL},
    [71] = {RULE_OR, COUNTED, OP_IF, NULL},
    [72] = {.rule = RULE_REFUSED, .name = "==>"},
    [73] = {.rule = RULE_REFUSED, .name = "<==>"},
    [74] = {.rule = RULE_REFUSED, .name = "alldiff"},
    [75] = {.rule = RULE_REFUSED, .name = "!alldiff"},
    [76] = {RULE_APPLY, 2, OP_GENERAL_POWER, NULL},
    [77] = {RULE_SQUARE, 1, OP_POWER, NULL},
    [78] = {RULE_APPLY, 2, OP_GENERAL_POWER, NULL},
};

typedef struct Pending {
    const Opcode *opcode;
    int first, count; /* of its operands on their stack */
} Pending;

static bool jumps(Operation operation) {
    return operation == OP_FLOOR || operation >= OP_REMAINDER;
}

static void push_operand(Reader *reader, int node) {
    if (ARENA_EXTEND(&reader->arena, reader->operand, reader->operand_capacity, reader->operands + 1)) {
        reader->operand[reader->operands++] = node;
    }
}

static int negation(Graph *graph, int condition) {
    return graph_binary(graph, OP_EQUAL, condition, graph_constant(graph, 0));
}

/* Later conditions count only if the earlier ones leave the answer open, so they may be undefined. */
static int connective(Graph *graph, bool all, int count, const int *condition) {
    const int yes = graph_constant(graph, 1);
    const int no = graph_constant(graph, 0);
    int rest = all ? yes : no;
    for (int k = count - 1; k >= 0; k--) rest = graph_if(graph, condition[k], all ? rest : yes, all ? no : rest);
    return rest;
}

/* The operands are slopes and breakpoints in turn, then x. The function is 0 at 0, and each breakpoint b adds the
 * change of slope times max(x - b, 0). */
static int piecewise_linear(Reader *reader, int count, int *operand) {
    Graph *graph = &reader->builder->graph;
    for (int k = 0; k < count - 1; k++) {
        const Node *node = &graph->node[operand[k]];
        if (node->operation != OP_CONSTANT ||
            (k % 2 == 1 && k > 1 && node->number < graph->node[operand[k - 2]].number)) {
            scan_fail(&reader->scanner, POLLARD_ERROR_FORMAT,
                      "a piecewise-linear term needs constant slopes and ascending breakpoints");
            return NO_NODE;
        }
    }
    const int slopes = count / 2;
    if (!ARENA_EXTEND(&reader->arena, reader->weight, reader->weight_capacity, slopes)) return NO_NODE;
    const int x = operand[count - 1];
    double slope = graph->node[operand[0]].number;
    double constant = 0;
    reader->weight[0] = slope;
    operand[0] = x;
    for (int k = 1, from = 1; k < slopes; k++, from += 2) {
        const double breakpoint = graph->node[operand[from]].number;
        reader->weight[k] = graph->node[operand[from + 1]].number - slope;
        slope = graph->node[operand[from + 1]].number;
        constant += reader->weight[k] * fmin(breakpoint, 0);
        operand[k] = graph_binary(graph, OP_MAX, graph_affine(graph, 1, x, -breakpoint), graph_constant(graph, 0));
    }
    return graph_sum(graph, constant, slopes, operand, reader->weight);
}

static int apply_operation(Reader *reader, Operation operation, int count, int *operand) {
    Graph *graph = &reader->builder->graph;
    if (operation == OP_SUM) return graph_sum(graph, 0, count, operand, NULL);
    if (operation == OP_IF) return graph_if(graph, operand[0], operand[1], operand[2]);
    if (operation_is_unary(operation)) return graph_unary(graph, operation, operand[0]);
    const bool rewritten =
        operation == OP_DIVIDE || (operation == OP_GENERAL_POWER && graph->node[operand[1]].operation != OP_CONSTANT);
    if (reader->jumps > 0 && rewritten) return graph_exact_binary(graph, operation, operand[0], operand[1]);
    return graph_reduce(graph, operation, count, operand);
}

static int apply(Reader *reader, const Opcode *opcode, int count, int *operand) {
    static const double difference[] = {1, -1};
    Graph *graph = &reader->builder->graph;
    switch (opcode->rule) {
    case RULE_SWAPPED: return graph_binary(graph, opcode->operation, operand[1], operand[0]);
    case RULE_DIFFERENCE: return graph_sum(graph, 0, 2, operand, difference);
    case RULE_EXCESS: {
        const int zero = graph_constant(graph, 0);
        return graph_binary(graph, OP_MAX, graph_sum(graph, 0, 2, operand, difference), zero);
    }
    case RULE_NEGATE: return graph_affine(graph, -1, operand[0], 0);
    case RULE_CEILING:
        return graph_affine(graph, -1, graph_unary(graph, OP_FLOOR, graph_affine(graph, -1, operand[0], 0)), 0);
    case RULE_SQUARE: return graph_power(graph, operand[0], 2);
    case RULE_ROOT: return graph_power(graph, operand[0], 0.5);
    case RULE_LOG10: return graph_affine(graph, 1 / log(10), graph_unary(graph, OP_LOG, operand[0]), 0);
    case RULE_QUOTIENT: {
        const int zero = graph_constant(graph, 0);
        return graph_binary(graph, OP_TRUNCATE, graph_exact_binary(graph, OP_DIVIDE, operand[0], operand[1]), zero);
    }
    case RULE_UNEQUAL: return negation(graph, graph_binary(graph, OP_EQUAL, operand[0], operand[1]));
    case RULE_NOT: return negation(graph, operand[0]);
    case RULE_AND:
    case RULE_OR: return connective(graph, opcode->rule == RULE_AND, count, operand);
    case RULE_PIECEWISE: return piecewise_linear(reader, count, operand);
    default: return apply_operation(reader, opcode->operation, count, operand);
    }
}

static void read_operator(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    char buffer[NAME_SIZE];
    const long number = (scanner->short_opcodes ? scan_short : scan_integer)(scanner, "an operator's number");
    if (number < 0 || number >= OPCODES || OPCODE[number].rule == RULE_UNKNOWN) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "%s has the unknown operator o%ld", nl_function_name(reader, buffer),
                  number);
        return;
    }
    const Opcode *opcode = &OPCODE[number];
    if (opcode->rule == RULE_REFUSED) {
        scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "%s uses the operator \"%s\", which is not supported",
                  nl_function_name(reader, buffer), opcode->name);
        return;
    }
    int count = opcode->operands;
    if (count == COUNTED) {
        scan_end_line(scanner);
        scan_more(scanner);
        count = scan_count(scanner, "the number of operands");
        if (count == 0 || count > GRAPH_MAX_ARGUMENTS) {
            scan_fail(scanner, POLLARD_ERROR_FORMAT, "an operator cannot have %d operands", count);
            return;
        }
        if (opcode->rule == RULE_PIECEWISE) count *= 2;
    }
    if (!ARENA_EXTEND(&reader->arena, reader->pending, reader->pending_capacity, reader->pendings + 1)) return;
    reader->pending[reader->pendings++] = (Pending){opcode, reader->operands, count};
    reader->jumps += jumps(opcode->operation);
}

static int read_variable(Reader *reader) {
    const NlHeader *header = &reader->header;
    const int variable =
        scan_index(&reader->scanner, "a variable's number", (long)header->variables + header->defined_variables);
    if (!scan_ok(&reader->scanner)) return NO_NODE;
    int *node = &reader->variable_node[variable];
    if (*node == NO_NODE && variable >= header->variables) {
        scan_fail(&reader->scanner, POLLARD_ERROR_FORMAT, "v%d is used before it is defined", variable);
    } else if (*node == NO_NODE) {
        *node = graph_variable(&reader->builder->graph, variable);
    }
    return *node;
}

static double checked_number(Reader *reader, double number) {
    char buffer[NAME_SIZE];
    if (isfinite(number)) return number;
    scan_fail(&reader->scanner, POLLARD_ERROR_FORMAT, "%s has a constant that is not a finite number: %g",
              nl_function_name(reader, buffer), number);
    return 0;
}

static void push_constant(Reader *reader, double number) {
    push_operand(reader, graph_constant(&reader->builder->graph, checked_number(reader, number)));
}

static void read_item(Reader *reader) {
    static const char expected[] = "an operator, a variable or a number";
    Scanner *scanner = &reader->scanner;
    switch (scan_key(scanner, expected)) {
    case 'o': read_operator(reader); break;
    case 'v': push_operand(reader, read_variable(reader)); break;
    case 'n': push_constant(reader, scan_real(scanner, "a number")); break;
    case 's': push_constant(reader, (double)scan_short(scanner, "a whole number")); break;
    case 'l': push_constant(reader, (double)scan_integer(scanner, "a whole number")); break;
    case 'f': scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "imported functions are not supported"); break;
    case 'h': scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "strings in expressions are not supported"); break;
    default: scan_reject_key(scanner, expected);
    }
    scan_end_line(scanner);
}

int nl_read_expression(Reader *reader) {
    const int first = reader->operands;
    read_item(reader);
    while (nl_proceed(reader)) {
        if (reader->pendings == 0) {
            reader->operands = first;
            return reader->operand[first];
        }
        const Pending top = reader->pending[reader->pendings - 1];
        if (reader->operands - top.first < top.count) {
            read_item(reader);
            continue;
        }
        reader->operand[top.first] = apply(reader, top.opcode, top.count, reader->operand + top.first);
        reader->operands = top.first + 1;
        reader->jumps -= jumps(top.opcode->operation);
        reader->pendings--;
    }
    return NO_NODE;
}

int nl_read_defined_variable(Reader *reader, int count) {
    Graph *graph = &reader->builder->graph;
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        scan_more(&reader->scanner);
        const int variable = read_variable(reader);
        const double coefficient = checked_number(reader, scan_real(&reader->scanner, "a coefficient"));
        push_operand(reader, graph_affine(graph, coefficient, variable, 0));
        scan_end_line(&reader->scanner);
    }
    push_operand(reader, nl_read_expression(reader));
    reader->operands = 0;
    return nl_proceed(reader) ? graph_sum(graph, 0, count + 1, reader->operand, NULL) : NO_NODE;
}
