/* The .col and .row files: one name a line, in the order of the .nl file, with the objectives after the rows. */
#include "base/log.h"
#include "model/nl/reader.h"

typedef struct {
    const char *next, *end;
} Lines;

static bool is_space(char c) {
    return c == '\n' || c == '\r' || c == ' ' || c == '\t';
}

/* Gives the next line that is not blank, or a size of 0 at the end. */
static const char *next_line(Lines *lines, size_t *size) {
    while (lines->next < lines->end && is_space(*lines->next)) lines->next++;
    const char *line = lines->next;
    while (lines->next < lines->end && *lines->next != '\n' && *lines->next != '\r') lines->next++;
    *size = (size_t)(lines->next - line);
    return line;
}

/* The file's lines; none if it has too few or too many, as when it was left over from another model. */
static Lines fitting_lines(Text text, const char *ending, long least, long most, const Options *options) {
    if (text.size == 0) return (Lines){text.bytes, text.bytes};
    const Lines all = {text.bytes, text.bytes + text.size};
    Lines rest = all;
    long count = 0;
    size_t size = 0;
    for (next_line(&rest, &size); size > 0; next_line(&rest, &size)) count++;
    if (count >= least && count <= most) return all;
    if (count > 0)
        log_line(options, LOG_NORMAL, "Ignoring the %s file: it has %ld names, and the model needs %ld", ending, count,
                 least);
    return rest;
}

static int next_name(Builder *builder, Lines *lines) {
    size_t size = 0;
    const char *line = next_line(lines, &size);
    return draft_keep_name(builder, line, size);
}

void nl_read_names(Reader *reader, const NlInput *input, const Options *options) {
    const NlHeader *header = &reader->header;
    Builder *builder = reader->builder;
    Lines lines = fitting_lines(input->variable_names, ".col", header->variables,
                                (long)header->variables + header->defined_variables, options);
    for (int j = 0; j < header->variables && lines.next != lines.end && nl_proceed(reader); j++) {
        builder->variable[j].name = next_name(builder, &lines);
    }
    lines = fitting_lines(input->row_names, ".row", header->rows, (long)header->rows + header->objectives, options);
    for (int i = 0; i <= header->rows && lines.next != lines.end && nl_proceed(reader); i++) {
        draft_row(builder, i < header->rows ? i : POLLARD_OBJECTIVE)->name = next_name(builder, &lines);
    }
}
