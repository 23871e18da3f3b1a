/* A folder of the test's own, for the files that it makes. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

/* For a suite's .init and .fini: makes a new folder the working directory, and removes it with its files. */
void scratch_enter(void);
void scratch_leave(void);

int scratch_count_files(void);
/* The start of the file's text; valid until the next call. */
const char *scratch_read(const char *path);

#endif
