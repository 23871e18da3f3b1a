#include "tests/model/formula.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

static const char VARIABLES[] = "xyzw";

typedef struct {
    const char *next;
    Graph *graph;
    const double *x;
} Parser;

typedef struct {
    int node;
    double value;
} Parsed;

static double less(double a, double b) {
    return a < b;
}

static const struct {
    const char *name;
    Operation operation;
    double (*unary)(double);
    double (*binary)(double, double);
} FUNCTIONS[] = {
    {"sqrt(", OP_POWER, sqrt, NULL},   {"exp(", OP_EXP, exp, NULL},       {"log(", OP_LOG, log, NULL},
    {"abs(", OP_ABS, fabs, NULL},      {"sin(", OP_SIN, sin, NULL},       {"cos(", OP_COS, cos, NULL},
    {"tan(", OP_TAN, tan, NULL},       {"asin(", OP_ASIN, asin, NULL},    {"acos(", OP_ACOS, acos, NULL},
    {"atan(", OP_ATAN, atan, NULL},    {"sinh(", OP_SINH, sinh, NULL},    {"cosh(", OP_COSH, cosh, NULL},
    {"tanh(", OP_TANH, tanh, NULL},    {"asinh(", OP_ASINH, asinh, NULL}, {"acosh(", OP_ACOSH, acosh, NULL},
    {"atanh(", OP_ATANH, atanh, NULL}, {"floor(", OP_FLOOR, floor, NULL}, {"min(", OP_MIN, NULL, fmin},
    {"max(", OP_MAX, NULL, fmax},      {"atan2(", OP_ATAN2, NULL, atan2}, {"mod(", OP_REMAINDER, NULL, fmod},
    {"less(", OP_LESS, NULL, less}};

static bool accept(Parser *parser, const char *text) {
    parser->next += strspn(parser->next, " ");
    if (strncmp(parser->next, text, strlen(text)) != 0) return false;
    parser->next += strlen(text);
    return true;
}

static Parsed parsed(int node, double value) {
    return (Parsed){node, isfinite(value) ? value : NAN};
}

static Parsed parse_sum(Parser *parser);

static Parsed parse_argument(Parser *parser) {
    const Parsed argument = parse_sum(parser);
    cr_assert(accept(parser, ",") || accept(parser, ")"), "bad formula at: %s", parser->next);
    return argument;
}

static Parsed joined(Parser *parser, Operation operation, Parsed a, Parsed b, double value) {
    return parsed(graph_binary(parser->graph, operation, a.node, b.node), isnan(a.value + b.value) ? NAN : value);
}

static Parsed parse_atom(Parser *parser) {
    Graph *graph = parser->graph;
    if (accept(parser, "(")) return parse_argument(parser);
    if (accept(parser, "if(")) {
        const Parsed condition = parse_argument(parser);
        const Parsed then = parse_argument(parser);
        const Parsed otherwise = parse_argument(parser);
        const double chosen = condition.value != 0 ? then.value : otherwise.value;
        return parsed(graph_if(graph, condition.node, then.node, otherwise.node),
                      isnan(condition.value) ? NAN : chosen);
    }
    for (size_t k = 0; k < sizeof FUNCTIONS / sizeof *FUNCTIONS; k++) {
        if (!accept(parser, FUNCTIONS[k].name)) continue;
        const Operation operation = FUNCTIONS[k].operation;
        const Parsed a = parse_argument(parser);
        if (operation == OP_POWER) return parsed(graph_power(graph, a.node, 0.5), sqrt(a.value));
        if (FUNCTIONS[k].unary) return parsed(graph_unary(graph, operation, a.node), FUNCTIONS[k].unary(a.value));
        const Parsed b = parse_argument(parser);
        return joined(parser, operation, a, b, FUNCTIONS[k].binary(a.value, b.value));
    }
    for (int j = 0; j < FORMULA_VARIABLES; j++) {
        if (accept(parser, (char[]){VARIABLES[j], '\0'})) return parsed(graph_variable(graph, j), parser->x[j]);
    }
    char *end = NULL;
    const double number = strtod(parser->next, &end);
    cr_assert_neq(end, parser->next, "bad formula at: %s", parser->next);
    parser->next = end;
    return parsed(graph_constant(graph, number), number);
}

static Parsed parse_power(Parser *parser) {
    if (accept(parser, "-")) {
        const Parsed rest = parse_power(parser);
        return parsed(graph_affine(parser->graph, -1, rest.node, 0), -rest.value);
    }
    const Parsed base = parse_atom(parser);
    if (!accept(parser, "^")) return base;
    const Parsed exponent = parse_power(parser);
    return joined(parser, OP_GENERAL_POWER, base, exponent, pow(base.value, exponent.value));
}

static Parsed parse_product(Parser *parser) {
    for (Parsed left = parse_power(parser);;) {
        const bool times = accept(parser, "*");
        if (!times && !accept(parser, "/")) return left;
        const Parsed right = parse_power(parser);
        left = joined(parser, times ? OP_PRODUCT : OP_DIVIDE, left, right,
                      times ? left.value * right.value : left.value / right.value);
    }
}

static Parsed parse_sum(Parser *parser) {
    for (Parsed left = parse_product(parser);;) {
        const double sign = accept(parser, "-") ? -1 : 1;
        if (sign > 0 && !accept(parser, "+")) return left;
        const Parsed right = parse_product(parser);
        left = parsed(graph_sum(parser->graph, 0, 2, (int[]){left.node, right.node}, (double[]){1, sign}),
                      left.value + sign * right.value);
    }
}

static Parsed parse(Graph *graph, const char *formula, const double *x) {
    Parser parser = {formula, graph, x};
    const Parsed result = parse_sum(&parser);
    cr_assert_eq(*parser.next, '\0', "bad formula at: %s", parser.next);
    return result;
}

int formula_node(Builder *builder, const char *formula) {
    return parse(builder_graph(builder), formula, (double[FORMULA_VARIABLES]){0}).node;
}

double formula_value(const char *formula, const double *x) {
    Graph unused = {.arena = {.failed = true}};
    return parse(&unused, formula, x).value;
}

Builder *formula_builder(const Interval box[FORMULA_VARIABLES]) {
    Builder *builder = new_builder();
    for (int j = 0; j < FORMULA_VARIABLES; j++) {
        pollard_builder_add_variable(builder, (char[]){VARIABLES[j], '\0'}, box[j].lower, box[j].upper, false);
    }
    return builder;
}

int formula_add_row(Builder *builder, const char *formula, double lower, double upper) {
    const int row = pollard_builder_add_row(builder, NULL, lower, upper);
    pollard_builder_add_expression(builder, row, formula_node(builder, formula));
    return row;
}

Model *formula_model(const char *formula, const Interval box[FORMULA_VARIABLES]) {
    Builder *builder = formula_builder(box);
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, formula_node(builder, formula));
    return finish_model(builder);
}

/* In a pattern, F is a smaller formula, A an affine one, V a variable, C a constant and P an exponent. T is an affine
 * formula that stays the same throughout the pattern, and Q a smaller formula with each variable divided by T. */
static const char *const SMOOTH_PATTERNS[] = {"F+F",
                                              "F+F",
                                              "F-F",
                                              "C*F",
                                              "-F",
                                              "F+C",
                                              "F*F",
                                              "F/F",
                                              "F^P",
                                              "F^P",
                                              "F^2",
                                              "C/F",
                                              "2^F",
                                              "V^V",
                                              "exp(F)",
                                              "log(F)",
                                              "sqrt(F)",
                                              "sin(F)",
                                              "cos(F)",
                                              "tan(F)",
                                              "asin(F)",
                                              "acos(F)",
                                              "atan(F)",
                                              "sinh(F)",
                                              "cosh(F)",
                                              "tanh(F)",
                                              "asinh(F)",
                                              "acosh(F)",
                                              "atanh(F)",
                                              "V^P*V^P",
                                              "F^P*F^P",
                                              "V^P*V^P/V^P",
                                              "(V*V)^P",
                                              "F^2/F",
                                              "(F^2+F^2+C)^P",
                                              "log(exp(F)+exp(F)+C)",
                                              "exp(F)*F^P",
                                              "x^2+C*x*y+y^2+C*y*z+C*z^2",
                                              "A^2+A^2+C*A*A",
                                              "sqrt(x^2+C*x*y+y^2+C*x+C)",
                                              "(C*T+C)/T",
                                              "(C*T+C)*log(T)",
                                              "(C*T+C)*exp(T)",
                                              "(C*T+C)*T",
                                              "T*(C*log(T/F)+C)",
                                              "T*Q",
                                              "T*Q",
                                              "T*(Q+C/T)",
                                              "T*(Q+V)",
                                              "T*(Q+C*T)",
                                              "A*Q"};
static const char *const ROUGH_PATTERNS[] = {"abs(F)",   "min(F,F)", "max(F,F)",   "abs(F)^P",         "abs(F)/F",
                                             "floor(F)", "mod(F,F)", "atan2(F,F)", "if(less(F,F),F,F)"};
static const char *const AFFINE_PATTERNS[] = {"V", "V", "V", "V+C", "C*V+C", "V+C*V", "0.999*V+0.001"};
static const char *const CONSTANTS[] = {"1", "2", "0.5", "3", "0.1", "-1", "-2", "-0.25", "1.9", "2.1"};
static const char *const EXPONENTS[] = {"2", "3", "4", "0.5", "0.3", "0.7", "1.5", "2.5", "-1", "-2", "-3", "-0.5"};

#define ONE_OF(random, list) ((list)[random_below((random), (int)(sizeof(list) / sizeof *(list)))])

typedef struct {
    Random *random;
    bool smooth;
    char *formula;
    size_t length;
    const char *divisor; /* of every variable, or NULL */
} Drawing;

static void put(Drawing *drawing, const char *text) {
    drawing->length += (size_t)snprintf(drawing->formula + drawing->length, FORMULA_SIZE - drawing->length, "%s", text);
    if (drawing->length >= FORMULA_SIZE) cr_assert_fail("the formula is too long");
}

static void draw(Drawing *drawing, int depth);

static void fill(Drawing *drawing, const char *pattern, int depth) {
    char affine[FORMULA_SIZE];
    Drawing same = {drawing->random, true, affine, 0, NULL};
    if (strpbrk(pattern, "TQ")) draw(&same, 0);
    put(drawing, "(");
    for (; *pattern; pattern++) {
        const char *outer_divisor = drawing->divisor;
        if (*pattern == 'Q') drawing->divisor = affine;
        switch (*pattern) {
        case 'Q':
        case 'F': draw(drawing, depth - 1 - (random_below(drawing->random, 3) == 0)); break;
        case 'A': draw(drawing, 0); break;
        case 'T': put(drawing, affine); break;
        case 'C': put(drawing, ONE_OF(drawing->random, CONSTANTS)); break;
        case 'P': put(drawing, ONE_OF(drawing->random, EXPONENTS)); break;
        case 'V':
            put(drawing, (char[]){'(', VARIABLES[random_below(drawing->random, FORMULA_VARIABLES)], '\0'});
            put(drawing, drawing->divisor ? "/" : "");
            put(drawing, drawing->divisor ? drawing->divisor : "");
            put(drawing, ")");
            break;
        default: put(drawing, (char[]){*pattern, '\0'});
        }
        drawing->divisor = outer_divisor;
    }
    put(drawing, ")");
}

static void draw(Drawing *drawing, int depth) {
    Random *random = drawing->random;
    const bool rough = !drawing->smooth && random_below(random, 6) == 0;
    const char *pattern = rough ? ONE_OF(random, ROUGH_PATTERNS) : ONE_OF(random, SMOOTH_PATTERNS);
    fill(drawing, depth > 0 ? pattern : ONE_OF(random, AFFINE_PATTERNS), depth);
}

void formula_draw(Random *random, int depth, bool smooth, char formula[FORMULA_SIZE]) {
    draw(&(Drawing){random, smooth, formula, 0, NULL}, depth);
}

void formula_draw_box(Random *random, Interval box[FORMULA_VARIABLES]) {
    static const Interval ranges[] = {{0, 1},     {0, INFINITY},  {0.5, 4},  {1, INFINITY},
                                      {0.1, 0.4}, {0, 3},         {-1, 1},   {-3, -0.5},
                                      {-2, 0},    {-INFINITY, 0}, {-0.3, 2}, {-INFINITY, INFINITY}};
    const int kinds = random_below(random, 2) ? 6 : 12; /* the first are not negative, which most rules need */
    for (int j = 0; j < FORMULA_VARIABLES; j++) box[j] = ranges[random_below(random, kinds)];
}

void formula_draw_point(Random *random, const Interval box[FORMULA_VARIABLES], double *x) {
    for (int j = 0; j < FORMULA_VARIABLES; j++) {
        const double lower = larger(box[j].lower, -5);
        const double upper = smaller(box[j].upper, 5);
        const double margin = (upper - lower) / 10;
        x[j] = clamp(random_between(random, lower - margin, upper + margin), lower, upper);
    }
}

Expansion formula_expand(const Model *model, Evaluator *evaluator, const double *x) {
    Expansion result = {0};
    double hessian[FORMULA_VARIABLES * FORMULA_VARIABLES];
    result.outcome = evaluator_values(evaluator, x, &result.value, NULL);
    if (result.outcome != EVALUATION_OK) result.value = NAN;
    if (result.outcome == EVALUATION_OK) result.outcome = evaluator_gradients(evaluator, result.gradient, NULL);
    if (result.outcome == EVALUATION_OK) result.outcome = evaluator_hessian(evaluator, 1, NULL, hessian);
    for (int i = 0; i < FORMULA_VARIABLES && result.outcome == EVALUATION_OK; i++) {
        for (int k = model->hessian.start[i]; k < model->hessian.start[i + 1]; k++) {
            result.hessian[i][model->hessian.index[k]] = result.hessian[model->hessian.index[k]][i] = hessian[k];
        }
    }
    return result;
}
