/* Options by name, and the callbacks for the log and for interrupts. Whatever takes options copies them, so they
 * may be changed or freed at once. Both callbacks run on the thread that called Pollard, also in a parallel search. */
#ifndef POLLARD_OPTIONS_H
#define POLLARD_OPTIONS_H

#include <pollard/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pollard_options pollard_options;

POLLARD_API POLLARD_CHECKED pollard_code pollard_options_create(pollard_options **options);
POLLARD_API void pollard_options_free(pollard_options *options);

/* `value` is text as on the command line: "5", "off", "sqp". After a failure the option keeps its value. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_options_set(pollard_options *options, const char *name,
                                                             const char *value);
/* For numbers, and for switches as 0 or 1. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_options_set_number(pollard_options *options, const char *name,
                                                                    double value);
POLLARD_API POLLARD_CHECKED pollard_code pollard_options_get_number(const pollard_options *options, const char *name,
                                                                    double *value);

/* Receives one line at a time, without its newline. With NULL for a callback, as at first, nothing is printed. */
typedef void (*pollard_log_callback)(void *data, const char *line);
POLLARD_API void pollard_options_set_log(pollard_options *options, pollard_log_callback callback, void *data);

/* Polled often while reading and solving, so it should only look at a flag; true ends the work. NULL removes it. */
typedef bool (*pollard_interrupt_callback)(void *data);
POLLARD_API void pollard_options_set_interrupt(pollard_options *options, pollard_interrupt_callback callback,
                                               void *data);

/* The option table, for help texts. Each returns NULL past the last option. */
POLLARD_API const char *pollard_option_name(int index);
POLLARD_API const char *pollard_option_default(int index);
POLLARD_API const char *pollard_option_values(int index); /* "on|off", "auto|sqp", "number >= 0" */
POLLARD_API const char *pollard_option_help(int index);

#ifdef __cplusplus
}
#endif
#endif
