/* The suffixes that change the model or the search: special ordered sets and priorities. Others are skipped. */
#include "model/nl/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ON_VARIABLES = 0, KINDS = 4, REAL_VALUES = 4, ALL_FLAGS = 1024 };

static const char *const SET_SUFFIX_NAME[SUFFIX_COUNT] = {"sosno", "ref", "sos", "sosref"};

static double *values_of(Reader *reader, const char *name) {
    for (int k = 0; k < SUFFIX_COUNT; k++) {
        if (strcmp(name, SET_SUFFIX_NAME[k]) != 0) continue;
        if (!reader->suffix[k]) reader->suffix[k] = ARENA_NEW(&reader->arena, double, reader->header.variables);
        return reader->suffix[k];
    }
    return NULL;
}

void nl_read_suffix(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    const NlHeader *header = &reader->header;
    char name[NAME_SIZE];
    char buffer[NAME_SIZE];
    const int flags = scan_index(scanner, "the kind of a suffix", ALL_FLAGS);
    const int count = scan_count(scanner, "the number of suffix values");
    scan_name(scanner, name);
    scan_end_line(scanner);
    const int kind = flags % KINDS;
    const int owners[KINDS] = {header->variables, header->rows, header->objectives, 1};
    double *values = kind == ON_VARIABLES ? values_of(reader, name) : NULL;
    const bool is_priority = kind == ON_VARIABLES && strcmp(name, "priority") == 0;
    /* Pyomo writes fractions in suffixes that it declares whole. */
    const bool real = flags / REAL_VALUES % 2 == 1 || !scanner->binary;
    for (int k = 0; k < count && nl_proceed(reader); k++) {
        scan_more(scanner);
        const int owner = scan_index(scanner, "an index", owners[kind]);
        const double value =
            real ? scan_real(scanner, "a suffix value") : (double)scan_integer(scanner, "a suffix value");
        if (!scan_ok(scanner)) return;
        if ((values || is_priority) && !isfinite(value)) {
            scan_fail(scanner, POLLARD_ERROR_FORMAT, "the %s of variable %s is not a finite number", name,
                      draft_variable_name(reader->builder, owner, buffer));
        }
        if (values) values[owner] = value;
        if (is_priority) builder_set_priority(reader->builder, owner, value);
        scan_end_line(scanner);
    }
}

typedef struct {
    double set;
    int variable;
} Member;

static int compare_members(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    return a->set != b->set ? (a->set > b->set) - (a->set < b->set) : a->variable - b->variable;
}

/* Variables with the same number other than 0 form a set: of type 2 if the number is negative or `all_type_two`. */
static void add_numbered_sets(Reader *reader, const double *number, const double *weight, bool all_type_two) {
    const int variables = reader->header.variables;
    Member *member = ARENA_NEW(&reader->arena, Member, variables);
    int *set = ARENA_NEW(&reader->arena, int, variables);
    double *set_weight = ARENA_NEW(&reader->arena, double, variables);
    if (reader->arena.failed) return;
    int members = 0;
    for (int j = 0; j < variables; j++) {
        if (number[j] != 0) member[members++] = (Member){number[j], j};
    }
    qsort(member, (size_t)members, sizeof *member, compare_members);
    for (int k = 0; k < members;) {
        const double current = member[k].set;
        int count = 0;
        for (; k < members && member[k].set == current; k++, count++) {
            set[count] = member[k].variable;
            set_weight[count] = weight ? weight[member[k].variable] : count;
        }
        builder_add_sos(reader->builder, all_type_two || current < 0 ? 2 : 1, count, set, set_weight);
    }
}

void nl_add_sets(Reader *reader) {
    double *const *suffix = reader->suffix;
    if (suffix[SUFFIX_SOSNO]) add_numbered_sets(reader, suffix[SUFFIX_SOSNO], suffix[SUFFIX_REF], false);
    /* AMPL makes these for its piecewise-linear terms. */
    if (suffix[SUFFIX_SOS] && suffix[SUFFIX_SOSREF])
        add_numbered_sets(reader, suffix[SUFFIX_SOS], suffix[SUFFIX_SOSREF], true);
}
