/* Writes a file under a temporary name beside its place, and renames it once it is complete. */
#define _XOPEN_SOURCE 700 /* for realpath */

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pollard/files.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, PERMISSION_BITS = 0777, NEW_FILE_MODE = 0666 };

static pollard_code fail_to_write(const char *path, int cause) {
    if (cause == ENOMEM) return fail_memory();
    char text[128];
    if (strerror_r(cause ? cause : EIO, text, sizeof text) != 0) text[0] = '\0';
    return FAIL(POLLARD_ERROR_FILE, "cannot write %s: %s", path, text);
}

/* Takes over the descriptor. */
static pollard_code fill(int descriptor, const char *path, pollard_contents_callback contents, void *data) {
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        const int cause = errno;
        close(descriptor);
        return fail_to_write(path, cause);
    }
    const pollard_code code = contents ? contents(data, stream) : POLLARD_OK;
    const bool damaged = ferror(stream);
    if ((fclose(stream) != 0 || damaged) && code == POLLARD_OK) return fail_to_write(path, errno);
    return code;
}

/* Unlike mkstemp, this leaves the permissions to the user's umask. */
static int create_beside(const char *target, char name[PATH_MAX]) {
    const char *slash = strrchr(target, '/');
    const int folder_length = slash ? (int)(slash - target) + 1 : 0;
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        if (snprintf(name, PATH_MAX, "%.*s.pollard-%ld-%d", folder_length, target, (long)getpid(), attempt) >=
            PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        const int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
    return -1;
}

/* `old` describes the file that is at `path` now, or is NULL. */
static pollard_code replace(const char *path, const struct stat *old, pollard_contents_callback contents, void *data) {
    char resolved[PATH_MAX];
    char temporary[PATH_MAX];
    const char *target = old && realpath(path, resolved) ? resolved : path; /* a symbolic link stays one */
    const int descriptor = create_beside(target, temporary);
    if (descriptor < 0) return fail_to_write(path, errno);
    if (old) fchmod(descriptor, old->st_mode & PERMISSION_BITS);
    pollard_code code = fill(descriptor, path, contents, data);
    if (code == POLLARD_OK && contents) {
        if (rename(temporary, target) == 0) return POLLARD_OK;
        code = fail_to_write(path, errno);
    }
    unlink(temporary);
    return code;
}

pollard_code pollard_write_file(const char *path, pollard_contents_callback contents, void *data) {
    if (!path || !*path) return FAIL(POLLARD_ERROR_FILE, "cannot write a file without a name");
    struct stat old;
    if (stat(path, &old) != 0) {
        return errno == ENOENT ? replace(path, NULL, contents, data) : fail_to_write(path, errno);
    }
    if (S_ISDIR(old.st_mode)) return fail_to_write(path, EISDIR);
    if (access(path, W_OK) != 0) return fail_to_write(path, errno);
    if (S_ISREG(old.st_mode)) return replace(path, &old, contents, data);
    if (!contents) return POLLARD_OK;
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? fail_to_write(path, errno) : fill(descriptor, path, contents, data);
}
