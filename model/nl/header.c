/* The ten lines of text that start every .nl file. */
#include "model/nl/reader.h"

#include <stdint.h>

enum { MOST_NUMBERS = 6, LITTLE_ENDIAN_IEEE = 1, BIG_ENDIAN_IEEE = 2 };
/* The least that a variable or row (its bound type), and an entry or definition, take in a file. */
enum { BYTES_PER_BOUND = 1, BYTES_PER_ENTRY = 4 };

typedef struct {
    long number[MOST_NUMBERS];
} HeaderLine;

/* Numbers that a writer may leave out are 0. The scanner stays on the line. */
static HeaderLine read_line(Scanner *scanner, int least) {
    HeaderLine line = {0};
    scan_skip_line(scanner);
    scan_more(scanner);
    for (int k = 0; k < MOST_NUMBERS && (k < least || scan_line_has_more(scanner)); k++) {
        line.number[k] = scan_integer(scanner, "a count of the header");
        if (line.number[k] < 0) scan_fail(scanner, POLLARD_ERROR_FORMAT, "a count of the header is negative");
    }
    return line;
}

static void read_options(Scanner *scanner, NlOrigin *origin) {
    if (!scan_line_has_more(scanner)) return;
    origin->option_count = scan_index(scanner, "a number of options", NL_MAX_OPTIONS + 1);
    for (int k = 0; k < origin->option_count && scan_line_has_more(scanner); k++) {
        origin->options[k] = scan_integer(scanner, "an option");
    }
    if (nl_has_bound_tolerance(origin) && scan_line_has_more(scanner)) {
        origin->bound_tolerance = scan_real(scanner, "a tolerance");
    }
}

/* Refuses a count before anything is allocated for it. */
static long checked_count(Scanner *scanner, long count, const char *what, size_t least_bytes, long limit) {
    if ((size_t)count > scan_remaining(scanner) / least_bytes) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT,
                  "the header promises %ld %s, more than the file holds; it may have been cut off", count, what);
    } else if (count > limit) {
        scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "the model has %ld %s, and the limit is %ld", count, what, limit);
    }
    return scan_ok(scanner) ? count : 0;
}

static void refuse(Scanner *scanner, long count, const char *what) {
    if (count > 0)
        scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "%s are not supported; the model has %ld", what, count);
}

static void read_sizes(Scanner *scanner, NlHeader *header) {
    HeaderLine line = read_line(scanner, 3);
    header->variables = (int)checked_count(scanner, line.number[0], "variables", BYTES_PER_BOUND, MODEL_MAX_SIZE);
    header->rows = (int)checked_count(scanner, line.number[1], "rows", BYTES_PER_BOUND, MODEL_MAX_SIZE);
    header->objectives = (int)checked_count(scanner, line.number[2], "objectives", BYTES_PER_ENTRY, MODEL_MAX_SIZE);
    refuse(scanner, line.number[5], "logical constraints");
    line = read_line(scanner, 2);
    header->nonlinear_rows = line.number[0];
    refuse(scanner, line.number[2], "complementarity constraints");
    read_line(scanner, 2); /* network rows, which read like any others */
}

static void read_integers(Scanner *scanner, NlHeader *header) {
    const HeaderLine line = read_line(scanner, 2);
    header->linear_integers = line.number[0] + line.number[1];
    header->integer_in_both = line.number[2];
    header->integer_in_rows = line.number[3];
    header->integer_in_objectives = line.number[4];
    const long in_rows = header->nonlinear_in_rows;
    const long nonlinear = header->nonlinear_in_objectives > in_rows ? header->nonlinear_in_objectives : in_rows;
    if (nonlinear + header->linear_integers > header->variables ||
        header->integer_in_both > header->nonlinear_in_both ||
        header->integer_in_rows > in_rows - header->nonlinear_in_both ||
        header->integer_in_objectives > nonlinear - in_rows) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT,
                  "the counts of integer and nonlinear variables do not fit %d variables", header->variables);
    }
}

static bool host_is_little_endian(void) {
    const uint16_t one = 1;
    return *(const unsigned char *)&one == 1;
}

void nl_read_header(Scanner *scanner, NlHeader *header, NlOrigin *origin) {
    const char format = scan_key(scanner, "the header");
    origin->binary = format == 'b' || format == 'B' || format == 'z' || format == 'Z';
    if (format == 'h' || format == 'H') {
        scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "the 64-bit binary format \"h\" is not supported; write text");
    } else if (!origin->binary && format != 'g' && format != 'G') {
        scan_reject_key(scanner, "the \"g\" or \"b\" that starts an .nl file");
    }
    read_options(scanner, origin);
    read_sizes(scanner, header);
    origin->objectives = header->objectives;

    HeaderLine line = read_line(scanner, 2);
    header->nonlinear_in_rows = line.number[0];
    header->nonlinear_in_objectives = line.number[1];
    header->nonlinear_in_both = line.number[2];

    line = read_line(scanner, 2);
    const long arithmetic = line.number[2];
    if (origin->binary && arithmetic > BIG_ENDIAN_IEEE) {
        scan_fail(scanner, POLLARD_ERROR_UNSUPPORTED, "the binary numbers are not IEEE doubles; write text");
    }
    read_integers(scanner, header);

    line = read_line(scanner, 2);
    header->jacobian_entries =
        checked_count(scanner, line.number[0], "coefficients", BYTES_PER_ENTRY, GRAPH_MAX_ARGUMENTS);
    header->gradient_entries =
        checked_count(scanner, line.number[1], "coefficients", BYTES_PER_ENTRY, GRAPH_MAX_ARGUMENTS);
    read_line(scanner, 2); /* the lengths of names */

    line = read_line(scanner, 3);
    const long defined = line.number[0] + line.number[1] + line.number[2] + line.number[3] + line.number[4];
    header->defined_variables =
        (int)checked_count(scanner, defined, "defined variables", BYTES_PER_ENTRY, MODEL_MAX_SIZE);
    scan_skip_line(scanner);
    scanner->binary = origin->binary;
    scanner->short_opcodes = format == 'z' || format == 'Z';
    scanner->swapped = arithmetic == (host_is_little_endian() ? BIG_ENDIAN_IEEE : LITTLE_ENDIAN_IEEE);
}

static bool among_last(long variable, long count, long end) {
    return variable >= end - count && variable < end;
}

bool nl_is_integer(const NlHeader *header, int variable) {
    return among_last(variable, header->integer_in_both, header->nonlinear_in_both) ||
           among_last(variable, header->integer_in_rows, header->nonlinear_in_rows) ||
           among_last(variable, header->integer_in_objectives, header->nonlinear_in_objectives) ||
           among_last(variable, header->linear_integers, header->variables);
}
