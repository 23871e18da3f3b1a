#include "bnb/explain/deletion.h"

#include "base/error.h"
#include "base/log.h"

#include <string.h>

static const double SECONDS_BETWEEN_LINES = 2;
enum { READABLE_MEMBERS = 20 };
static const char *const FINDING_NAMES[] = {"feasible", "undecided", "locally infeasible", "infeasible"};

typedef struct {
    Oracle *oracle;
    Subset *subset;
    const Options *options;
    Finding *finding;
    bool *needed; /* a point meets all the others, which stays true as the subset shrinks */
    int *candidates;
    long tests, deletions;
    double last_line;
} Deletion;

static int count_members(const Subset *subset, int first, int end) {
    int count = 0;
    for (int member = first; member < end; member++) count += subset->has[member];
    return count;
}

static void log_progress(Deletion *deletion) {
    if (!log_wanted(deletion->options, LOG_NORMAL) || clock_now() < deletion->last_line + SECONDS_BETWEEN_LINES) return;
    const Subset *subset = deletion->subset;
    const int rows = subset->model->rows;
    deletion->last_line = clock_now();
    log_line(deletion->options, LOG_NORMAL, "%d rows and %d bounds are left after %ld tests",
             count_members(subset, 0, rows), count_members(subset, rows, subset->members), deletion->tests);
}

static pollard_code try_without(Deletion *deletion, const int *block, int size, bool *deleted) {
    bool *has = deletion->subset->has;
    Finding finding = FINDING_UNKNOWN;
    for (int k = 0; k < size; k++) has[block[k]] = false;
    const ProofEffort effort = *deletion->finding == FINDING_INFEASIBLE ? PROOF_RATIONED : PROOF_NONE;
    const pollard_code code = oracle_decide(deletion->oracle, effort, &finding);
    log_line(deletion->options, LOG_DETAIL, "%8.3f s: without %d %s: %s",
             clock_now() - deletion->oracle->limits->started, size,
             block[0] < deletion->subset->model->rows ? "rows" : "bounds", FINDING_NAMES[finding]);
    *deleted = finding >= *deletion->finding;
    if (*deleted) {
        *deletion->finding = finding;
        deletion->deletions++;
    } else {
        for (int k = 0; k < size; k++) has[block[k]] = true;
        if (size == 1) deletion->needed[block[0]] = finding == FINDING_FEASIBLE;
    }
    deletion->tests++;
    log_progress(deletion);
    return code;
}

/* The block doubles after a success and halves after a failure, so that k needed members among n take about
 * 2k log(n/k) tests. */
static pollard_code filter(Deletion *deletion, int first, int end, Shape shape) {
    int count = 0;
    for (int member = first; member < end; member++) {
        if (deletion->subset->has[member] && !deletion->needed[member]) deletion->candidates[count++] = member;
    }
    if (count == 0 || limits_reached(deletion->oracle->limits)) return POLLARD_OK;
    TRY(oracle_prepare(deletion->oracle, shape));
    int size = (count + 1) / 2;
    for (int done = 0; done < count && !limits_reached(deletion->oracle->limits);) {
        if (size > count - done) size = count - done;
        bool deleted = false;
        TRY(try_without(deletion, deletion->candidates + done, size, &deleted));
        if (deleted || size == 1) done += size;
        size = deleted ? 2 * size : (size + 1) / 2;
    }
    oracle_cool(deletion->oracle);
    return POLLARD_OK;
}

/* Rows go first, because a reader can take in many bounds more easily than many rows. */
static pollard_code filter_all(Deletion *deletion) {
    Subset *subset = deletion->subset;
    const pollard_code code = filter(deletion, 0, subset->model->rows, SHAPE_SWITCHED_ROWS);
    subset_drop_idle_bounds(subset);
    return code == POLLARD_OK ? filter(deletion, subset->model->rows, subset->members, SHAPE_SWITCHED_BOUNDS) : code;
}

static bool all_are_needed(const Deletion *deletion) {
    for (int member = 0; member < deletion->subset->members; member++) {
        if (deletion->subset->has[member] && !deletion->needed[member]) return false;
    }
    return true;
}

/* The state of a deletion, to go back to. */
typedef struct {
    const bool *has, *needed;
    Finding finding;
    int members;
} Checkpoint;

static pollard_code save(const Deletion *deletion, Checkpoint *checkpoint) {
    Subset *subset = deletion->subset;
    *checkpoint = (Checkpoint){.has = ARENA_COPY(&subset->arena, bool, subset->has, subset->members),
                               .needed = ARENA_COPY(&subset->arena, bool, deletion->needed, subset->members),
                               .finding = *deletion->finding,
                               .members = count_members(subset, 0, subset->members)};
    return checkpoint->has && checkpoint->needed ? POLLARD_OK : fail_memory();
}

static void go_back(Deletion *deletion, const Checkpoint *checkpoint) {
    const size_t bytes = (size_t)deletion->subset->members * sizeof(bool);
    memcpy(deletion->subset->has, checkpoint->has, bytes);
    memcpy(deletion->needed, checkpoint->needed, bytes);
    *deletion->finding = checkpoint->finding;
}

/* A proof is a proof however quickly it came. A set that is only locally infeasible must also face a thorough search,
 * which gives *thorough. */
static pollard_code filter_quickly(Deletion *deletion, Finding *thorough) {
    const long before = deletion->deletions;
    deletion->oracle->quick = true;
    TRY(filter_all(deletion));
    deletion->oracle->quick = false;
    *thorough = *deletion->finding;
    if (*thorough == FINDING_INFEASIBLE || deletion->deletions == before) return POLLARD_OK;
    TRY(oracle_decide(deletion->oracle, PROOF_FULL, thorough));
    if (*thorough == FINDING_INFEASIBLE) *deletion->finding = *thorough;
    return POLLARD_OK;
}

static pollard_code make_first_pass(Deletion *deletion) {
    Checkpoint whole;
    Finding thorough = FINDING_UNKNOWN;
    TRY(save(deletion, &whole));
    TRY(filter_quickly(deletion, &thorough));
    if (thorough == FINDING_FEASIBLE) go_back(deletion, &whole);
    return POLLARD_OK;
}

/* Members may have stayed only because the proof was too hard without them. This goes on with local verdicts, and keeps
 * the result if it can be proved after all, or if it is so much smaller that it explains more. */
static pollard_code try_without_proofs(Deletion *deletion) {
    Checkpoint proved;
    Finding thorough = FINDING_UNKNOWN;
    TRY(save(deletion, &proved));
    *deletion->finding = FINDING_LOCALLY_INFEASIBLE;
    const pollard_code code = filter_quickly(deletion, &thorough);
    const int members = count_members(deletion->subset, 0, deletion->subset->members);
    const bool explains_more = proved.members > READABLE_MEMBERS && 2 * members <= proved.members;
    const bool keep = thorough == FINDING_INFEASIBLE || (thorough == FINDING_LOCALLY_INFEASIBLE && explains_more);
    if (code != POLLARD_OK || !keep) go_back(deletion, &proved);
    return code;
}

pollard_code delete_members(Oracle *oracle, const Options *options, Finding *finding, bool *irreducible) {
    Subset *subset = oracle->subset;
    Deletion deletion = {.oracle = oracle,
                         .subset = subset,
                         .options = options,
                         .finding = finding,
                         .needed = ARENA_NEW(&subset->arena, bool, subset->members),
                         .candidates = ARENA_NEW(&subset->arena, int, subset->members),
                         .last_line = clock_now()};
    if (subset->arena.failed) return fail_memory();
    TRY(make_first_pass(&deletion));
    if (*finding == FINDING_INFEASIBLE && !all_are_needed(&deletion)) TRY(try_without_proofs(&deletion));
    /* A member whose test was undecided gets another once the subset is smaller. */
    long before = -1;
    while (deletion.deletions > before && !all_are_needed(&deletion)) {
        before = deletion.deletions;
        TRY(filter_all(&deletion));
    }
    *irreducible = all_are_needed(&deletion);
    return POLLARD_OK;
}
