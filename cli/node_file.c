#include "cli/node_file.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, LINE_SIZE = 4096 };
enum { ID, PARENT, VARIABLE, LOWER, UPPER, CUTOFF, VERDICT, OBJECTIVE, COLUMNS };

static const char columns[] = "id parent variable lower upper cutoff verdict objective";
static const char blanks[] = " \t\r";

typedef struct {
    FILE *stream;
    const pollard_model *model;
    NodeFile *file;
    long capacity;
    int unit;        /* bytes per character: 2 for UTF-16 */
    bool big_endian; /* of UTF-16 */
    long line_number;
    char line[LINE_SIZE];
} Reader;

__attribute__((format(printf, 2, 3))) static bool fail(Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->file->error, sizeof reader->file->error, format, arguments);
    va_end(arguments);
    reader->file->error_line = reader->line_number;
    return false;
}

/* A node file starts with '#', so any other first byte may be used up in looking for a byte-order mark. */
static void skip_byte_order_mark(Reader *reader) {
    const int first = getc(reader->stream);
    reader->unit = first == 0xFF || first == 0xFE ? 2 : 1;
    reader->big_endian = first == 0xFE;
    const int rest = reader->unit == 2 ? 1 : first == 0xEF ? 2 : 0;
    if (rest == 0) ungetc(first, reader->stream);
    for (int k = 0; k < rest; k++) getc(reader->stream);
}

/* Only comments may hold anything but ASCII, so the rest becomes '?'. */
static int next_character(Reader *reader) {
    int character = getc(reader->stream);
    if (reader->unit == 2 && character != EOF) {
        const int second = getc(reader->stream);
        if (second == EOF) return '?';
        character = reader->big_endian ? 256 * character + second : 256 * second + character;
    }
    return character == 0 || character > '~' ? '?' : character;
}

/* Returns the line's whole length, of which what fits is kept; or -1 at the end of the file. */
static long read_line(Reader *reader) {
    long length = 0;
    int character = next_character(reader);
    if (character == EOF) return -1;
    reader->line_number++;
    for (; character != EOF && character != '\n'; character = next_character(reader)) {
        if (length < LINE_SIZE - 1) reader->line[length] = (char)character;
        if (++length >= LINE_SIZE && reader->line[0] != '#') break;
    }
    reader->line[length < LINE_SIZE ? length : LINE_SIZE - 1] = '\0';
    return length;
}

/* Cuts the line into words, and returns how many there are; at most COLUMNS are stored. */
static int split(char *line, char *words[COLUMNS]) {
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(line, blanks, &rest); word; word = strtok_r(NULL, blanks, &rest)) {
        if (count < COLUMNS) words[count] = word;
        count++;
    }
    return count;
}

static bool parse_integer(Reader *reader, const char *what, const char *word, long least, long *value) {
    char *end = NULL;
    errno = 0;
    *value = strtol(word, &end, 10);
    if (!*end && errno == 0 && *value >= least) return true;
    return fail(reader, "the %s must be an integer from %ld up, not '%.40s'", what, least, word);
}

static bool parse_real(Reader *reader, const char *what, const char *word, double *value) {
    char *end = NULL;
    *value = strtod(word, &end);
    return (!*end && !isnan(*value)) || fail(reader, "the %s must be a number, not '%.40s'", what, word);
}

static bool read_header(Reader *reader) {
    char *words[COLUMNS];
    long version = 0;
    if (read_line(reader) < 0 || split(reader->line, words) != 3 || strcmp(words[0], "#") != 0 ||
        strcmp(words[1], "nodes") != 0) {
        return fail(reader, "a node file starts with the line '# nodes %d'", FORMAT_VERSION);
    }
    if (!parse_integer(reader, "version", words[2], 1, &version)) return false;
    return version == FORMAT_VERSION ||
           fail(reader, "the file has version %ld, and this Pollard reads version %d", version, FORMAT_VERSION);
}

static bool check_branch(Reader *reader, const RecordedNode *node, long variable) {
    const pollard_model *model = reader->model;
    if (variable < 0) return true;
    if (node->parent_id < 0) return fail(reader, "a root has variable -1, not %ld", variable);
    if (variable >= pollard_model_variables(model)) {
        return fail(reader, "variable %ld is not in the model, which has %d", variable, pollard_model_variables(model));
    }
    const char *name = pollard_model_variable_name(model, (int)variable);
    const double lower = pollard_model_lower(model)[variable];
    const double upper = pollard_model_upper(model)[variable];
    if (node->lower > node->upper || node->lower == INFINITY || node->upper == -INFINITY) {
        return fail(reader, "the bounds [%g, %g] of %s hold no number", node->lower, node->upper, name);
    }
    if (node->lower <= upper && node->upper >= lower) return true;
    return fail(reader, "the bounds [%g, %g] of %s lie outside the model's, [%g, %g]", node->lower, node->upper, name,
                lower, upper);
}

static bool parse_node(Reader *reader, char *words[COLUMNS], RecordedNode *node) {
    long variable = 0;
    double objective = 0;
    *node = (RecordedNode){.line = reader->line_number, .parent = -1};
    if (!parse_integer(reader, "id", words[ID], 0, &node->id) ||
        !parse_integer(reader, "parent", words[PARENT], -1, &node->parent_id) ||
        !parse_integer(reader, "variable", words[VARIABLE], -1, &variable) ||
        !parse_real(reader, "lower bound", words[LOWER], &node->lower) ||
        !parse_real(reader, "upper bound", words[UPPER], &node->upper) ||
        !parse_real(reader, "cutoff", words[CUTOFF], &node->cutoff) ||
        !parse_real(reader, "objective", words[OBJECTIVE], &objective) || !check_branch(reader, node, variable)) {
        return false;
    }
    node->variable = (int)variable;
    const char *verdict = words[VERDICT];
    return strcmp(verdict, "optimal") == 0 || strcmp(verdict, "infeasible") == 0 || strcmp(verdict, "unknown") == 0 ||
           fail(reader, "the verdict must be optimal, infeasible or unknown, not '%.40s'", verdict);
}

static bool make_room(Reader *reader) {
    NodeFile *file = reader->file;
    if (file->count < reader->capacity) return true;
    const long capacity = 2 * reader->capacity + 64;
    RecordedNode *nodes = realloc(file->nodes, (size_t)capacity * sizeof *nodes);
    if (!nodes) return fail(reader, "out of memory");
    file->nodes = nodes;
    reader->capacity = capacity;
    return true;
}

static bool read_nodes(Reader *reader) {
    NodeFile *file = reader->file;
    for (long length = read_line(reader); length >= 0; length = read_line(reader)) {
        char *words[COLUMNS];
        const int count = split(reader->line, words);
        if (count > 0 && words[0][0] == '#' && (length < LINE_SIZE || words[0] == reader->line)) continue;
        if (length >= LINE_SIZE) return fail(reader, "the line is longer than %d characters", LINE_SIZE - 1);
        if (count == 0) continue;
        if (count != COLUMNS) return fail(reader, "expected %d columns (%s), found %d", COLUMNS, columns, count);
        if (!make_room(reader) || !parse_node(reader, words, &file->nodes[file->count])) return false;
        file->count++;
    }
    return true;
}

typedef struct {
    long id, position;
} Entry;

static int compare_ids(const void *first, const void *second) {
    const Entry *a = first;
    const Entry *b = second;
    return (a->id > b->id) - (a->id < b->id);
}

static bool link_by_index(Reader *reader, const Entry *index) {
    RecordedNode *nodes = reader->file->nodes;
    const long count = reader->file->count;
    for (long k = 1; k < count; k++) {
        if (index[k].id != index[k - 1].id) continue;
        const long one = nodes[index[k].position].line;
        const long other = nodes[index[k - 1].position].line;
        reader->line_number = one > other ? one : other;
        return fail(reader, "id %ld is used on line %ld already", index[k].id, one > other ? other : one);
    }
    for (long k = 0; k < count; k++) {
        if (nodes[k].parent_id < 0) continue;
        const Entry *parent =
            bsearch(&(Entry){nodes[k].parent_id, 0}, index, (size_t)count, sizeof *index, compare_ids);
        reader->line_number = nodes[k].line;
        if (!parent || parent->position >= k) {
            return fail(reader, "parent %ld does not come before this node", nodes[k].parent_id);
        }
        nodes[k].parent = parent->position;
    }
    return true;
}

static bool link_parents(Reader *reader) {
    const NodeFile *file = reader->file;
    reader->line_number = 0;
    Entry *index = calloc((size_t)file->count + 1, sizeof *index);
    if (!index) return fail(reader, "out of memory");
    for (long k = 0; k < file->count; k++) index[k] = (Entry){file->nodes[k].id, k};
    qsort(index, (size_t)file->count, sizeof *index, compare_ids);
    const bool linked = link_by_index(reader, index);
    free(index);
    return linked;
}

bool node_file_read(FILE *stream, const pollard_model *model, NodeFile *file) {
    *file = (NodeFile){0};
    Reader reader = {.stream = stream, .model = model, .file = file};
    skip_byte_order_mark(&reader);
    const bool parsed = read_header(&reader) && read_nodes(&reader);
    if (ferror(stream)) return fail(&reader, "cannot read the file: %s", strerror(errno));
    return parsed && link_parents(&reader);
}

void node_file_print_header(FILE *stream) {
    fprintf(stream, "# nodes %d\n# %s\n", FORMAT_VERSION, columns);
}

void node_file_print_node(FILE *stream, const RecordedNode *node) {
    const bool branches = node->variable >= 0;
    fprintf(stream, "%ld %ld %d %.17g %.17g %.17g unknown 0\n", node->id, node->parent_id, node->variable,
            branches ? node->lower + 0.0 : 0, branches ? node->upper + 0.0 : 0, node->cutoff);
}
