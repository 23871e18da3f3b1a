#include "model/nl/scanner.h"

#include "base/error.h"
#include "base/number.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

enum { MESSAGE_SIZE = 640, QUOTED_BYTES = 24, EXACT_DIGITS = 15, LONGEST_INTEGER = 18 };

void scan_fail(Scanner *scanner, pollard_code code, const char *format, ...) {
    if (!scan_ok(scanner)) return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    number_vformat(message, sizeof message, format, arguments);
    va_end(arguments);
    if (scanner->binary) {
        error_record("%s: byte %td: %s", scanner->path, scanner->next - scanner->begin, message);
    } else {
        error_record("%s: line %ld: %s", scanner->path, scanner->line, message);
    }
    scanner->code = code;
    scanner->next = scanner->end;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool ends_line(const Scanner *scanner, const char *at) {
    return *at == '\n' || *at == '\r' || at == scanner->end;
}

static bool ends_item(const Scanner *scanner, const char *at) {
    return ends_line(scanner, at) || is_blank(*at) || *at == '#';
}

static void fail_expected(Scanner *scanner, const char *what) {
    char found[NAME_SIZE];
    size_t length = 0;
    while (length < QUOTED_BYTES && !ends_item(scanner, scanner->next + length)) length++;
    text_clean_name(scanner->next, length, found);
    if (scanner->next == scanner->end) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "the file ends where %s should be; it may have been cut off", what);
    } else if (scanner->binary) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "expected %s, found the byte %d", what, (unsigned char)*scanner->next);
    } else if (length == 0) {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "expected %s, found the end of the line", what);
    } else {
        scan_fail(scanner, POLLARD_ERROR_FORMAT, "expected %s, found \"%s\"", what, found);
    }
}

void scan_reject_key(Scanner *scanner, const char *what) {
    if (!scan_ok(scanner)) return;
    scanner->next--;
    fail_expected(scanner, what);
}

static void skip_blanks(Scanner *scanner) {
    while (is_blank(*scanner->next)) scanner->next++;
}

bool scan_line_has_more(Scanner *scanner) {
    skip_blanks(scanner);
    return !ends_item(scanner, scanner->next);
}

void scan_skip_line(Scanner *scanner) {
    const char *next = scanner->next;
    while (!ends_line(scanner, next)) next++;
    if (next != scanner->end) {
        /* Converting line ends twice leaves several carriage returns before a line feed. */
        const char *feed = next + (*next == '\r');
        feed += *feed == '\r';
        next = (*feed == '\n' ? feed : next) + 1;
        scanner->line++;
    }
    scanner->next = next;
}

void scan_end_line(Scanner *scanner) {
    if (scanner->binary) return;
    if (*scanner->next == '\n') {
        scanner->next++;
        scanner->line++;
        return;
    }
    if (scan_line_has_more(scanner)) fail_expected(scanner, "the end of the line");
    scan_skip_line(scanner);
}

bool scan_more(Scanner *scanner) {
    const char end_of_file_mark = 0x1A; /* which the copy command of DOS appends */
    if (!scanner->binary) {
        while (!scan_line_has_more(scanner) && scanner->next != scanner->end) scan_skip_line(scanner);
        if (scan_remaining(scanner) == 1 && *scanner->next == end_of_file_mark) scanner->next++;
    }
    return scanner->next != scanner->end;
}

char scan_key(Scanner *scanner, const char *what) {
    if (*scanner->next > '#' || scan_more(scanner)) return *scanner->next++;
    fail_expected(scanner, what);
    return 0;
}

static void scan_bytes(Scanner *scanner, const char *what, void *item, size_t size) {
    if (scan_remaining(scanner) < size) {
        scanner->next = scanner->end;
        fail_expected(scanner, what);
        return;
    }
    char *bytes = item;
    for (size_t k = 0; k < size; k++) bytes[k] = scanner->next[scanner->swapped ? size - 1 - k : k];
    scanner->next += size;
}

long scan_integer(Scanner *scanner, const char *what) {
    if (scanner->binary) {
        int32_t number = 0;
        scan_bytes(scanner, what, &number, sizeof number);
        return number;
    }
    skip_blanks(scanner);
    const bool negative = *scanner->next == '-';
    const char *digits = scanner->next + (negative || *scanner->next == '+');
    const char *next = digits;
    long number = 0;
    for (; is_digit(*next) && next - digits < LONGEST_INTEGER; next++) number = 10 * number + (*next - '0');
    if (next == digits || !ends_item(scanner, next)) {
        fail_expected(scanner, what);
        return 0;
    }
    scanner->next = next;
    return negative ? -number : number;
}

long scan_short(Scanner *scanner, const char *what) {
    if (!scanner->binary) return scan_integer(scanner, what);
    int16_t number = 0;
    scan_bytes(scanner, what, &number, sizeof number);
    return number;
}

int scan_index(Scanner *scanner, const char *what, long count) {
    const long index = scan_integer(scanner, what);
    if (index >= 0 && index < count) return (int)index;
    scan_fail(scanner, POLLARD_ERROR_FORMAT, "expected %s from 0 and below %ld, found %ld", what, count, index);
    return 0;
}

int scan_count(Scanner *scanner, const char *what) {
    const int count = scan_index(scanner, what, INT_MAX);
    if ((size_t)count <= scan_remaining(scanner)) return count;
    scan_fail(scanner, POLLARD_ERROR_FORMAT, "%s is %d, more than the file holds; it may have been cut off", what,
              count);
    return 0;
}

/* A short decimal is the quotient of two exact doubles, so one division rounds it correctly (Clinger, "How to read
 * floating point numbers accurately"). Returns the end of the number, or NULL if it is not of that kind. */
static const char *parse_short_decimal(const char *next, double *number) {
    static const double power[EXACT_DIGITS + 1] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const bool negative = *next == '-';
    next += negative;
    int64_t mantissa = 0;
    int digits = 0;
    int decimals = 0;
    for (; is_digit(*next) && digits < EXACT_DIGITS; next++, digits++) mantissa = 10 * mantissa + (*next - '0');
    if (*next == '.') {
        for (next++; is_digit(*next) && digits < EXACT_DIGITS; next++, digits++, decimals++) {
            mantissa = 10 * mantissa + (*next - '0');
        }
    }
    *number = (double)(negative ? -mantissa : mantissa) / power[decimals];
    return digits > 0 ? next : NULL;
}

double scan_real(Scanner *scanner, const char *what) {
    double number = 0;
    if (scanner->binary) {
        scan_bytes(scanner, what, &number, sizeof number);
        return number;
    }
    skip_blanks(scanner);
    const char *end = parse_short_decimal(scanner->next, &number);
    if (!end || !ends_item(scanner, end)) {
        end = scanner->next;
        if (*end > ' ') number = number_parse(scanner->next, &end);
    }
    if (end == scanner->next || !ends_item(scanner, end)) {
        fail_expected(scanner, what);
        return 0;
    }
    scanner->next = end;
    return number;
}

void scan_name(Scanner *scanner, char name[NAME_SIZE]) {
    size_t length = 0;
    if (scanner->binary) {
        length = (size_t)scan_count(scanner, "the length of a name");
    } else if (scan_line_has_more(scanner)) {
        while (!ends_item(scanner, scanner->next + length)) length++;
    } else {
        fail_expected(scanner, "a name");
    }
    text_clean_name(scanner->next, length, name);
    scanner->next += length;
}
