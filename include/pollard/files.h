/* Writing results. A file is written whole or not at all. */
#ifndef POLLARD_FILES_H
#define POLLARD_FILES_H

#include <pollard/model.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Prints a file's contents. It need not check the stream for errors, and must not close it. */
typedef pollard_code (*pollard_contents_callback)(void *data, FILE *stream);

/* Lets `contents` fill a new file, which then takes the place of `path`. If the callback or any write fails, what was
 * at `path` stays. A device or a pipe is written directly. With `contents` NULL, only checks that `path` is writable.
 */
POLLARD_API POLLARD_CHECKED pollard_code pollard_write_file(const char *path, pollard_contents_callback contents,
                                                            void *data);

/* What an AMPL suffix has values for. The objective and the problem have one value each. */
typedef enum {
    POLLARD_SUFFIX_VARIABLES = 0,
    POLLARD_SUFFIX_ROWS = 1,
    POLLARD_SUFFIX_OBJECTIVE = 2,
    POLLARD_SUFFIX_PROBLEM = 3
} pollard_suffix_kind;

typedef struct {
    const char *name;
    pollard_suffix_kind kind;
    const double *values; /* those that are not finite are left out */
} pollard_suffix;

/* Writes an AMPL .sol file, as text. `result` is AMPL's solve_result_num. `point` and `row_multipliers` may be NULL.
 * So may `model`, to answer a client whose model could not be read in time; then there are no values. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_write_sol(const char *path, const pollard_model *model,
                                                           const char *message, int result, const double *point,
                                                           const double *row_multipliers, int suffix_count,
                                                           const pollard_suffix *suffixes);

#ifdef __cplusplus
}
#endif
#endif
