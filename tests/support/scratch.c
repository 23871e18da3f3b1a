#include "tests/support/scratch.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[] = "/tmp/pollard-test-XXXXXX";

void scratch_enter(void) {
    cr_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int visit_files(int (*action)(const char *)) {
    DIR *listing = opendir(folder);
    if (!listing) return -1;
    int count = 0;
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        if (action) action(entry->d_name);
        count++;
    }
    closedir(listing);
    return count;
}

void scratch_leave(void) {
    visit_files(unlink);
    rmdir(folder);
}

int scratch_count_files(void) {
    return visit_files(NULL);
}

const char *scratch_read(const char *path) {
    static char text[4096];
    FILE *stream = fopen(path, "r");
    cr_assert_not_null(stream, "%s is missing", path);
    text[fread(text, 1, sizeof text - 1, stream)] = '\0';
    fclose(stream);
    return text;
}
