#include "tests/support/scratch.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <pollard/files.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(file_writer, .init = scratch_enter, .fini = scratch_leave);

static pollard_code print_text(void *text, FILE *stream) {
    fputs(text, stream);
    return POLLARD_OK;
}

static pollard_code give_up_halfway(void *text, FILE *stream) {
    fputs(text, stream);
    return POLLARD_ERROR_CALLBACK;
}

Test(file_writer, a_failing_callback_leaves_the_old_file) {
    cr_assert_eq(pollard_write_file("result", print_text, "old"), POLLARD_OK);
    cr_assert_eq(pollard_write_file("result", give_up_halfway, "new"), POLLARD_ERROR_CALLBACK);
    cr_assert_str_eq(scratch_read("result"), "old");
    cr_assert_eq(scratch_count_files(), 1);
}

Test(file_writer, running_out_of_room_leaves_the_old_file) {
    cr_assert_eq(pollard_write_file("result", print_text, "old"), POLLARD_OK);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){.rlim_cur = 4, .rlim_max = usual.rlim_max});
    const pollard_code code = pollard_write_file("result", print_text, "more than four bytes");
    setrlimit(RLIMIT_FSIZE, &usual);
    cr_assert_eq(code, POLLARD_ERROR_FILE);
    cr_assert_str_eq(pollard_last_error(), "cannot write result: File too large");
    cr_assert_str_eq(scratch_read("result"), "old");
    cr_assert_eq(scratch_count_files(), 1);
}

Test(file_writer, a_check_makes_no_file_and_finds_bad_paths) {
    cr_assert_eq(pollard_write_file("result", NULL, NULL), POLLARD_OK);
    cr_assert_eq(pollard_write_file("missing/result", NULL, NULL), POLLARD_ERROR_FILE);
    cr_assert_eq(pollard_write_file(".", NULL, NULL), POLLARD_ERROR_FILE);
    cr_assert_eq(pollard_write_file("", NULL, NULL), POLLARD_ERROR_FILE);
    cr_assert_eq(scratch_count_files(), 0);
}

Test(file_writer, keeps_a_symbolic_link_and_the_permissions) {
    cr_assert_eq(pollard_write_file("target", print_text, "old"), POLLARD_OK);
    cr_assert(chmod("target", 0600) == 0 && symlink("target", "link") == 0);
    cr_assert_eq(pollard_write_file("link", print_text, "new"), POLLARD_OK);
    struct stat status;
    cr_assert(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    cr_assert(stat("target", &status) == 0 && (status.st_mode & 0777U) == 0600);
    cr_assert_str_eq(scratch_read("target"), "new");
}

Test(file_writer, writes_into_a_pipe_instead_of_replacing_it) {
    cr_assert_eq(mkfifo("pipe", 0600), 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    cr_assert_eq(pollard_write_file("pipe", print_text, "through"), POLLARD_OK);
    char text[16] = "";
    cr_assert_eq(read(reader, text, sizeof text - 1), 7);
    cr_assert_str_eq(text, "through");
    close(reader);
}
