// Usage: measure REPORT SECONDS PROGRAM [ARGUMENT ...]
// Runs a program, kills it after SECONDS, and writes its wall time, CPU time and peak memory to REPORT as JSON.
// Linux counts the parent's memory into a child's peak, so the parent has to be this small.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static pid_t child;
static volatile sig_atomic_t stopped;

static void stop_child(int signal_number) {
    (void)signal_number;
    stopped = 1;
    kill(child, SIGKILL);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

int main(int argc, char **argv) {
    double limit = argc > 3 ? strtod(argv[2], NULL) : 0;
    if (!(limit > 0 && limit < 1e9)) {
        fputs("usage: measure REPORT SECONDS PROGRAM [ARGUMENT ...]\n", stderr);
        return 2;
    }
    double begin = now();
    child = fork();
    if (child < 0) {
        perror("fork");
        return 1;
    }
    if (child == 0) {
        execvp(argv[3], argv + 3);
        perror(argv[3]);
        _exit(127);
    }

    struct sigaction action = {.sa_handler = stop_child, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    long long microseconds = (long long)(1e6 * limit) + 1;
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);

    int status = 0;
    waitpid(child, &status, 0);
    double seconds = now() - begin;
    signal(SIGALRM, SIG_IGN);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);

    FILE *report = fopen(argv[1], "w");
    if (!report) {
        perror(argv[1]);
        return 1;
    }
    fprintf(report, "{\"code\":%d,\"stopped\":%s,\"seconds\":%.6f,\"cpu_seconds\":%.6f,\"megabytes\":%.2f}\n",
            WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), stopped ? "true" : "false", seconds,
            seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), (double)usage.ru_maxrss / 1024);
    return fclose(report) != 0;
}
