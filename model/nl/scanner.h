/* The items of an .nl file, text or binary. After the first error every item is 0, so callers check now and then. */
#ifndef MODEL_NL_SCANNER_H
#define MODEL_NL_SCANNER_H

#include "model/text.h"

#include <pollard/common.h>

typedef struct {
    const char *path;
    const char *begin, *next, *end; /* *end is NUL */
    long line;
    bool binary, swapped, short_opcodes;
    pollard_code code;
} Scanner;

/* Records the first error, after the file's name and the line or byte. */
void scan_fail(Scanner *scanner, pollard_code code, const char *format, ...) __attribute__((format(printf, 3, 4)));

static inline bool scan_ok(const Scanner *scanner) {
    return scanner->code == POLLARD_OK;
}

static inline size_t scan_remaining(const Scanner *scanner) {
    return (size_t)(scanner->end - scanner->next);
}

/* Skips blank lines, and tells whether anything is left. */
bool scan_more(Scanner *scanner);
/* Whether a text line has another item. */
bool scan_line_has_more(Scanner *scanner);
/* Moves past the line's end; only a comment may be left on it. */
void scan_end_line(Scanner *scanner);
/* Moves past the line's end, whatever is left. */
void scan_skip_line(Scanner *scanner);

/* `what` names the item in an error. */
char scan_key(Scanner *scanner, const char *what);
long scan_integer(Scanner *scanner, const char *what);
long scan_short(Scanner *scanner, const char *what);
/* A whole number from 0 to count - 1. */
int scan_index(Scanner *scanner, const char *what, long count);
/* The length of a list, which the rest of the file must be able to hold. */
int scan_count(Scanner *scanner, const char *what);
double scan_real(Scanner *scanner, const char *what);
void scan_name(Scanner *scanner, char name[NAME_SIZE]);
/* Fails with "expected WHAT, found ..." about the key just scanned. */
void scan_reject_key(Scanner *scanner, const char *what);

#endif
