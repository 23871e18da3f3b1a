#include "base/options.h"

#include "base/error.h"
#include "base/number.h"
#include "base/option_table.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const OptionSpec *spec_at(int index) {
    return index >= 0 && index < option_count ? &option_table[index] : NULL;
}

static pollard_code find_option(const char *name, const OptionSpec **spec) {
    for (int k = 0; name && k < option_count; k++) {
        *spec = &option_table[k];
        if (strcmp(name, option_table[k].name) == 0) return POLLARD_OK;
    }
    return FAIL(POLLARD_ERROR_ARGUMENT, "unknown option '%s'", name ? name : "");
}

/* The position of `word` among words between bars, or NAN. */
static double position_of(const char *word, const char *words) {
    for (int position = 0; *words; position++) {
        const size_t length = strcspn(words, "|");
        if (strlen(word) == length && strncasecmp(word, words, length) == 0) return position;
        words += length + (words[length] == '|');
    }
    return NAN;
}

/* NAN if the text is no value of the option's type. */
static double parse_value(const OptionSpec *spec, const char *text) {
    if (spec->type == OPTION_CHOICE) return position_of(text, spec->values);
    if (spec->type == OPTION_SWITCH) return fmod(position_of(text, "off|on|no|yes|false|true|0|1"), 2);
    const char *end = NULL;
    const double value = number_parse(text, &end);
    return end == text || *end ? NAN : value;
}

static bool is_allowed(const OptionSpec *spec, double value) {
    if (spec->type == OPTION_CHOICE) return !isnan(value);
    return value >= spec->minimum && value <= spec->maximum && (spec->type == OPTION_REAL || value == floor(value));
}

static void store(Options *options, const OptionSpec *spec, double value) {
    void *field = (char *)options + spec->offset;
    switch (spec->type) {
    case OPTION_REAL: *(double *)field = value; break;
    case OPTION_COUNT: *(long *)field = value >= (double)LONG_MAX ? LONG_MAX : (long)value; break;
    case OPTION_SWITCH: *(bool *)field = value != 0; break;
    case OPTION_CHOICE: memcpy(field, &(int){(int)value}, sizeof(int)); break;
    }
}

/* Gives every option that the user has not set its value under the current preset. */
static void apply_defaults(Options *options) {
    for (int k = 0; k < option_count; k++) {
        const OptionSpec *spec = &option_table[k];
        if (options->given >> (unsigned)k & 1U) continue;
        store(options, spec,
              parse_value(spec, options->preset == PRESET_PAPER && spec->paper ? spec->paper : spec->standard));
    }
}

static void set_by_user(Options *options, const OptionSpec *spec, double value) {
    store(options, spec, value);
    options->given |= (uint64_t)1 << (unsigned)(spec - option_table);
    if (spec->offset == offsetof(Options, preset)) apply_defaults(options);
}

Options options_or_defaults(const Options *options) {
    if (options) return *options;
    Options defaults = {0};
    apply_defaults(&defaults);
    return defaults;
}

pollard_code pollard_options_create(pollard_options **options) {
    *options = malloc(sizeof **options);
    if (!*options) return fail_memory();
    **options = options_or_defaults(NULL);
    return POLLARD_OK;
}

void pollard_options_free(pollard_options *options) {
    free(options);
}

pollard_code pollard_options_set(pollard_options *options, const char *name, const char *value) {
    const OptionSpec *spec = NULL;
    TRY(find_option(name, &spec));
    const double number = value ? parse_value(spec, value) : NAN;
    if (!is_allowed(spec, number)) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "option %s cannot be '%s': it takes %s", name, value ? value : "",
                    spec->values);
    }
    set_by_user(options, spec, number);
    return POLLARD_OK;
}

pollard_code pollard_options_set_number(pollard_options *options, const char *name, double value) {
    const OptionSpec *spec = NULL;
    TRY(find_option(name, &spec));
    if (spec->type == OPTION_CHOICE || !is_allowed(spec, value)) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "option %s cannot be %g: it takes %s", name, value, spec->values);
    }
    set_by_user(options, spec, value);
    return POLLARD_OK;
}

pollard_code pollard_options_get_number(const pollard_options *options, const char *name, double *value) {
    const OptionSpec *spec = NULL;
    TRY(find_option(name, &spec));
    const void *field = (const char *)options + spec->offset;
    switch (spec->type) {
    case OPTION_REAL: *value = *(const double *)field; break;
    case OPTION_COUNT: *value = *(const long *)field == LONG_MAX ? INFINITY : (double)*(const long *)field; break;
    case OPTION_SWITCH: *value = *(const bool *)field; break;
    case OPTION_CHOICE: return FAIL(POLLARD_ERROR_ARGUMENT, "option %s is not a number", name);
    }
    return POLLARD_OK;
}

void pollard_options_set_log(pollard_options *options, pollard_log_callback callback, void *data) {
    options->log = callback;
    options->log_data = data;
}

void pollard_options_set_interrupt(pollard_options *options, pollard_interrupt_callback callback, void *data) {
    options->interrupt = callback;
    options->interrupt_data = data;
}

const char *pollard_option_name(int index) {
    return spec_at(index) ? option_table[index].name : NULL;
}

const char *pollard_option_default(int index) {
    return spec_at(index) ? option_table[index].standard : NULL;
}

const char *pollard_option_values(int index) {
    return spec_at(index) ? option_table[index].values : NULL;
}

const char *pollard_option_help(int index) {
    return spec_at(index) ? option_table[index].help : NULL;
}
