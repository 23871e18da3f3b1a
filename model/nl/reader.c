/* The segments of an .nl file. */
#include "model/nl/reader.h"

#include "base/log.h"

#include <math.h>

typedef enum { SEEN_EXPRESSION = 1, SEEN_LINEAR = 2 } Seen;

/* Reads the number of a row or an objective, and tells whether it belongs to the model: only the first objective does.
 */
static bool start_function(Reader *reader, bool objective, Seen part) {
    Scanner *scanner = &reader->scanner;
    const NlHeader *header = &reader->header;
    const int number = objective ? scan_index(scanner, "an objective's number", header->objectives)
                                 : scan_index(scanner, "a row's number", header->rows);
    if (!scan_ok(scanner)) return false;
    unsigned char *seen = &reader->seen[objective ? header->rows + number : number];
    if (*seen & part) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "%s %d has this segment twice", objective ? "objective" : "row",
                  number);
    }
    *seen |= part;
    reader->row = objective ? POLLARD_OBJECTIVE : number;
    return !objective || number == 0;
}

static void read_nonlinear_part(Reader *reader, bool objective) {
    const bool used = start_function(reader, objective, SEEN_EXPRESSION);
    const bool maximise = objective && scan_index(&reader->scanner, "the objective's sense", 2) == 1;
    scan_end_line(&reader->scanner);
    const int node = nl_read_expression(reader);
    if (!used || node == NO_NODE) return;
    if (objective) pollard_builder_set_maximise(reader->builder, maximise);
    pollard_builder_add_expression(reader->builder, reader->row, node);
}

static void read_linear_part(Reader *reader, bool objective) {
    Scanner *scanner = &reader->scanner;
    const bool used = start_function(reader, objective, SEEN_LINEAR);
    const int count = scan_count(scanner, "the number of coefficients");
    scan_end_line(scanner);
    *(objective ? &reader->gradient_entries : &reader->jacobian_entries) += count;
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        scan_more(scanner);
        const int variable = scan_index(scanner, "a variable's number", reader->header.variables);
        const double coefficient = scan_real(scanner, "a coefficient");
        if (!scan_ok(scanner)) return;
        if (!isfinite(coefficient)) {
            char names[2][NAME_SIZE];
            scan_fail(scanner, POLLARD_ERROR_FORMAT, "the coefficient of %s in %s is not a finite number: %g",
                      draft_variable_name(reader->builder, variable, names[0]), nl_function_name(reader, names[1]),
                      coefficient);
        }
        if (used) pollard_builder_add_linear(reader->builder, reader->row, 1, &variable, &coefficient);
        scan_end_line(scanner);
    }
}

static void read_definition(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    const NlHeader *header = &reader->header;
    const int variable =
        scan_index(scanner, "a defined variable's number", (long)header->variables + header->defined_variables);
    if (scan_ok(scanner) && (variable < header->variables || reader->variable_node[variable] != NO_NODE)) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "v%d already has a meaning", variable);
    }
    const int count = scan_count(scanner, "the number of coefficients");
    scan_integer(scanner, "where the variable is used");
    scan_end_line(scanner);
    reader->row = header->rows;
    const int node = nl_read_defined_variable(reader, count);
    if (node != NO_NODE) reader->variable_node[variable] = node;
}

static void read_range(Scanner *scanner, double *lower, double *upper) {
    static const char expected[] = "a kind of bound from 0 to 4";
    const char kind = scan_key(scanner, expected);
    if (kind == '5') scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "complementarity constraints are not supported");
    if (kind < '0' || kind > '4' || (!scanner->binary && *scanner->next > '#')) scan_reject_key(scanner, expected);
    *lower = kind == '0' || kind == '2' || kind == '4' ? scan_real(scanner, "a bound") : -INFINITY;
    *upper = kind == '0' || kind == '1' ? scan_real(scanner, "a bound") : INFINITY;
    if (kind == '4') *upper = *lower;
}

static void read_bounds(Reader *reader, bool of_rows) {
    Scanner *scanner = &reader->scanner;
    bool *seen = of_rows ? &reader->has_row_bounds : &reader->has_bounds;
    if (*seen) scan_fail(scanner, POLLARD_ERROR_FORMAT, "the bounds are given twice");
    *seen = true;
    scan_end_line(scanner);
    const int count = of_rows ? reader->header.rows : reader->header.variables;
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        double lower = 0;
        double upper = 0;
        read_range(scanner, &lower, &upper);
        if (scan_ok(scanner) && draft_check_bounds(reader->builder, of_rows, k, lower, upper) != POLLARD_OK) {
            scan_fail(scanner, POLLARD_ERROR_FORMAT, "%s", pollard_last_error());
        }
        (of_rows ? builder_set_row_bounds : builder_set_bounds)(reader->builder, k, lower, upper);
        scan_end_line(scanner);
    }
}

/* The multipliers of a start are read, but not used. */
static void read_start(Reader *reader, bool of_rows) {
    Scanner *scanner = &reader->scanner;
    const int count = scan_count(scanner, "the number of start values");
    scan_end_line(scanner);
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        scan_more(scanner);
        const int index = scan_index(scanner, "an index", of_rows ? reader->header.rows : reader->header.variables);
        const double value = scan_real(scanner, "a start value");
        if (!of_rows && scan_ok(scanner)) pollard_builder_set_start(reader->builder, index, value);
        scan_end_line(scanner);
    }
}

static void skip_column_counts(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    const int count = scan_count(scanner, "the number of column counts");
    scan_end_line(scanner);
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        scan_more(scanner);
        scan_integer(scanner, "a column count");
        scan_end_line(scanner);
    }
}

static void refuse_function(Scanner *scanner) {
    char name[NAME_SIZE];
    for (int k = 0; k < 3; k++) scan_integer(scanner, "the description of a function");
    scan_name(scanner, name);
    scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "imported functions are not supported; the model uses \"%s\"", name);
}

static void read_segment(Reader *reader) {
    static const char expected[] = "the letter that starts a segment";
    Scanner *scanner = &reader->scanner;
    const char key = scan_key(scanner, expected);
    switch (key) {
    case 'C':
    case 'O': read_nonlinear_part(reader, key == 'O'); break;
    case 'J':
    case 'G': read_linear_part(reader, key == 'G'); break;
    case 'b':
    case 'r': read_bounds(reader, key == 'r'); break;
    case 'x':
    case 'd': read_start(reader, key == 'd'); break;
    case 'k':
    case 'K': skip_column_counts(reader); break;
    case 'V': read_definition(reader); break;
    case 'S': nl_read_suffix(reader); break;
    case 'F': refuse_function(scanner); break;
    case 'L': scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "logical constraints are not supported"); break;
    default: scan_reject_key(scanner, expected);
    }
}

static void fail_missing(Reader *reader, const char *what, const char *name) {
    scan_fail(&reader->scanner, POLLARD_ERROR_FORMAT, "the file ends without %s%s; it may have been cut off", what,
              name);
}

/* A file that was cut off between two segments would otherwise read as another model. */
static void check_complete(Reader *reader) {
    const NlHeader *header = &reader->header;
    char buffer[NAME_SIZE];
    for (int i = 0; i < header->rows && i < header->nonlinear_rows; i++) {
        if (reader->seen[i] & SEEN_EXPRESSION) continue;
        fail_missing(reader, "the expression of ", draft_row_name(reader->builder, i, buffer));
    }
    if (header->objectives > 0 && !(reader->seen[header->rows] & SEEN_EXPRESSION))
        fail_missing(reader, "the objective", "");
    if (header->rows > 0 && !reader->has_row_bounds) fail_missing(reader, "the bounds of the rows", "");
    if (header->variables > 0 && !reader->has_bounds) fail_missing(reader, "the bounds of the variables", "");
    if (reader->jacobian_entries < header->jacobian_entries) fail_missing(reader, "all coefficients of the rows", "");
    if (reader->gradient_entries < header->gradient_entries)
        fail_missing(reader, "all coefficients of the objective", "");
}

static void declare(Reader *reader) {
    const NlHeader *header = &reader->header;
    const int nodes = header->variables + header->defined_variables;
    reader->variable_node = ARENA_NEW(&reader->arena, int, nodes);
    reader->seen = ARENA_NEW(&reader->arena, unsigned char, header->rows + header->objectives);
    for (int j = 0; j < nodes && nl_proceed(reader); j++) {
        reader->variable_node[j] = NO_NODE;
        if (j >= header->variables) continue;
        pollard_builder_add_variable(reader->builder, NULL, -INFINITY, INFINITY, nl_is_integer(header, j));
    }
    for (int i = 0; i < header->rows && nl_proceed(reader); i++) {
        pollard_builder_add_row(reader->builder, NULL, -INFINITY, INFINITY);
    }
}

static void read_file(Reader *reader, const NlInput *input, const Options *options) {
    nl_read_header(&reader->scanner, &reader->header, &reader->builder->nl);
    if (nl_proceed(reader)) declare(reader);
    if (nl_proceed(reader)) nl_read_names(reader, input, options);
    while (nl_proceed(reader) && scan_more(&reader->scanner)) read_segment(reader);
    if (nl_proceed(reader)) check_complete(reader);
    if (nl_proceed(reader)) nl_add_sets(reader);
    if (nl_proceed(reader) && reader->header.objectives > 1) {
        log_line(options, LOG_NORMAL, "The model has %d objectives; solving for the first", reader->header.objectives);
    }
}

pollard_code nl_parse(const NlInput *input, const Options *options, Limits *limits, Model **model) {
    const char *bytes = input->model.bytes;
    Reader reader = {
        .scanner = {.path = input->path, .begin = bytes, .next = bytes, .end = bytes + input->model.size, .line = 1},
        .progress = {limits, 0}};
    *model = NULL;
    TRY(pollard_builder_create(&reader.builder));
    read_file(&reader, input, options);
    arena_free(&reader.arena);
    pollard_code code = reader.scanner.code;
    if (code == POLLARD_OK) {
        code = builder_finish(reader.builder, limits, model);
        if (code == POLLARD_ERROR_ARGUMENT) code = POLLARD_ERROR_FORMAT;
        if (code != POLLARD_OK) error_record("%s: %s", input->path, pollard_last_error());
    }
    pollard_builder_free(reader.builder);
    return code;
}
