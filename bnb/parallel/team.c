#include "bnb/parallel/team.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/parallel/crew.h"
#include "bnb/parallel/hub.h"

#include <pthread.h>
#include <time.h>

enum { POLL_NANOSECONDS = 20000000, NANOSECONDS_PER_SECOND = 1000000000 };

/* The team's time is counted work, as in a conservative discrete-event simulation: a member's time is its own work
 * and the time that it has spent without any. */
typedef struct {
    double work;       /* stays at that of its report until the reply is written */
    double work_since; /* what it has noted meanwhile */
    double idle_time;
    Parcel report, reply;
    bool has_report, has_reply;
    pthread_cond_t answered;
} Mailbox;

/* Whichever thread makes a report due runs the hub, under the lock. */
typedef struct {
    Hub *hub;
    Mailbox *mailboxes;
    int size;
    pthread_mutex_t lock;
    bool is_cut;
} Team;

static double time_of(const Mailbox *mailbox) {
    return mailbox->work + mailbox->idle_time;
}

/* The member that is furthest behind, of those that may still report; the lower number wins a tie. */
static int earliest_member(const Team *team) {
    int earliest = NO_SEAT;
    for (int m = 0; m < team->size; m++) {
        if (hub_seat_is_silent(team->hub, m)) continue;
        if (earliest == NO_SEAT || time_of(&team->mailboxes[m]) < time_of(&team->mailboxes[earliest])) earliest = m;
    }
    return earliest;
}

static pollard_code serve_report(Team *team, int sender) {
    const double now = time_of(&team->mailboxes[sender]);
    team->mailboxes[sender].has_report = false;
    TRY(hub_receive(team->hub, sender, &team->mailboxes[sender].report));
    for (int m = hub_next_to_answer(team->hub); m != NO_SEAT; m = hub_next_to_answer(team->hub)) {
        Mailbox *mailbox = &team->mailboxes[m];
        TRY(hub_answer(team->hub, m, &mailbox->reply));
        mailbox->idle_time += now - time_of(mailbox);
        mailbox->work = mailbox->work_since;
        mailbox->has_reply = true;
        pthread_cond_signal(&mailbox->answered);
    }
    return POLLARD_OK;
}

static void cut_locked(Team *team) {
    team->is_cut = true;
    for (int m = 0; m < team->size; m++) pthread_cond_signal(&team->mailboxes[m].answered);
}

/* A report is due once no other can come before it. */
static void serve_due_reports(Team *team) {
    for (int m = earliest_member(team); m != NO_SEAT && team->mailboxes[m].has_report && !team->is_cut;
         m = earliest_member(team)) {
        if (serve_report(team, m) != POLLARD_OK) cut_locked(team);
    }
}

/* The hub fails only for lack of memory. After a member's failure this one is not heard. */
static pollard_code unlock(Team *team) {
    const bool is_cut = team->is_cut;
    pthread_mutex_unlock(&team->lock);
    return is_cut ? fail_memory() : POLLARD_OK;
}

static pollard_code send_report(void *data, int member, const Parcel *report, double work) {
    Team *team = data;
    Mailbox *mailbox = &team->mailboxes[member];
    if (!parcel_copy(&mailbox->report, report)) return fail_memory();
    pthread_mutex_lock(&team->lock);
    mailbox->work = mailbox->work_since = work;
    mailbox->has_report = true;
    mailbox->has_reply = false;
    serve_due_reports(team);
    return unlock(team);
}

static void note_work(void *data, int member, double work) {
    Team *team = data;
    Mailbox *mailbox = &team->mailboxes[member];
    pthread_mutex_lock(&team->lock);
    mailbox->work_since = work;
    if (mailbox->has_reply) {
        mailbox->work = work;
        serve_due_reports(team);
    }
    pthread_mutex_unlock(&team->lock);
}

static pollard_code collect_reply(void *data, int member, const Parcel **reply) {
    Team *team = data;
    Mailbox *mailbox = &team->mailboxes[member];
    pthread_mutex_lock(&team->lock);
    if (!mailbox->has_reply && !team->is_cut) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / NANOSECONDS_PER_SECOND;
        until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % NANOSECONDS_PER_SECOND;
        pthread_cond_timedwait(&mailbox->answered, &team->lock, &until);
    }
    *reply = mailbox->has_reply ? &mailbox->reply : NULL;
    return unlock(team);
}

static void cut(void *data) {
    Team *team = data;
    pthread_mutex_lock(&team->lock);
    cut_locked(team);
    pthread_mutex_unlock(&team->lock);
}

static void log_balance(const Team *team, const Options *options) {
    double work = 0;
    double end = 1;
    for (int m = 0; m < team->size; m++) {
        work += team->mailboxes[m].work;
        end = larger(end, time_of(&team->mailboxes[m]));
    }
    log_line(options, LOG_NORMAL, "Threads: %.1f of %d were busy on average, by counted work", work / end, team->size);
}

static pollard_code run(Team *team, const Handover *handover) {
    TRY(hub_create(handover->leader, 0, team->size, handover->node_budget, &team->hub));
    const Line line = {.data = team,
                       .send = send_report,
                       .collect = collect_reply,
                       .note_work = note_work,
                       .cut = cut,
                       .stint_factor = 1};
    TRY(crew_run(handover->leader, &line, handover->progress));
    log_balance(team, handover->leader->tree->options);
    hub_settle(team->hub, handover->leader, handover->statistics);
    return POLLARD_OK;
}

pollard_code team_search(const Handover *handover) {
    Arena arena = {0};
    Team team = {.size = handover->leader->tree->workers, .lock = PTHREAD_MUTEX_INITIALIZER};
    team.mailboxes = ARENA_NEW(&arena, Mailbox, team.size);
    if (!team.mailboxes) return fail_memory();
    for (int m = 0; m < team.size; m++) team.mailboxes[m] = (Mailbox){.answered = PTHREAD_COND_INITIALIZER};

    const pollard_code code = run(&team, handover);

    for (int m = 0; m < team.size; m++) {
        parcel_destroy(&team.mailboxes[m].report);
        parcel_destroy(&team.mailboxes[m].reply);
        pthread_cond_destroy(&team.mailboxes[m].answered);
    }
    hub_free(team.hub);
    pthread_mutex_destroy(&team.lock);
    arena_free(&arena);
    return code;
}
