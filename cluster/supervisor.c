#include "cluster/supervisor.h"

#include "base/error.h"
#include "base/log.h"
#include "bnb/parallel/hub.h"
#include "cluster/meeting.h"
#include "cluster/wire.h"

#include <stdio.h>
#include <time.h>

typedef struct {
    int rank, tag;
    Transfer report, reply;
} Connection;

typedef struct {
    Arena arena;
    Supervisor *supervisor;
    const Handover *handover;
    Hub *hub;
    int *members, *first_seat; /* by rank */
    int seats;
    Connection *connections; /* by seat */
    int *arriving;           /* the seats whose reports are on their way in */
    int arriving_count;
    double busy_seconds; /* of CPU time, on reports */
} Session;

void supervisor_invite(Supervisor *supervisor, const Options *options, const char *model_path) {
    Invitation invitation = {.options = options_or_defaults(options)};
    snprintf(invitation.model_path, PATH_SIZE, "%s", model_path ? model_path : "");
    for (int rank = 1; rank < wire_ranks(); rank++) wire_tell(rank, TAG_INVITATION, &invitation, sizeof invitation);
    supervisor->has_invited = true;
    supervisor->has_admitted = !model_path;
}

static void halt(Supervisor *supervisor) {
    for (int rank = 1; rank < wire_ranks() && !supervisor->has_halted; rank++) wire_tell(rank, TAG_HALT, NULL, 0);
    supervisor->has_halted = true;
}

void supervisor_dismiss(Supervisor *supervisor) {
    if (!supervisor->has_invited) supervisor_invite(supervisor, NULL, NULL);
    halt(supervisor);
    for (int rank = 1; rank < wire_ranks() && !supervisor->has_admitted; rank++) {
        Application application;
        wire_hear(rank, TAG_APPLICATION, &application, sizeof application);
        wire_tell(rank, TAG_ADMISSION, &(Admission){0}, sizeof(Admission));
    }
}

/* False if a limit comes first. */
static bool await_applications(Limits *limits) {
    for (int rank = 1; rank < wire_ranks(); rank++) {
        Envelope envelope;
        for (int naps = 0; !wire_peek(rank, TAG_APPLICATION, &envelope); wire_nap(&naps)) {
            if (limits_reached(limits)) return false;
        }
    }
    return true;
}

static void admit(Session *session) {
    const Worker *leader = session->handover->leader;
    const uint64_t fingerprint = opening_fingerprint(leader);
    int admitted = 0;
    for (int rank = 1; rank < wire_ranks(); rank++) {
        Application application;
        wire_hear(rank, TAG_APPLICATION, &application, sizeof application);
        if (application.members == 0 || application.fingerprint != fingerprint) {
            log_line(leader->tree->options, LOG_NORMAL, "Warning: rank %d is left out: %s", rank,
                     application.excuse[0] ? application.excuse : "its model or its arithmetic differs from rank 0's");
            continue;
        }
        admitted++;
        session->members[rank] = application.members;
        session->first_seat[rank] = session->seats;
        session->seats += application.members;
    }
    for (int rank = 1; rank < wire_ranks(); rank++) {
        const Admission admission = {session->members[rank] > 0 ? session->seats : 0, session->first_seat[rank] == 0};
        wire_tell(rank, TAG_ADMISSION, &admission, sizeof admission);
    }
    session->supervisor->has_admitted = true;
    log_line(leader->tree->options, LOG_NORMAL, "Cluster: %d workers on %d ranks", session->seats, admitted);
}

static pollard_code connect_seats(Session *session) {
    session->connections = ARENA_NEW(&session->arena, Connection, session->seats);
    session->arriving = ARENA_NEW(&session->arena, int, session->seats);
    if (session->arena.failed) return fail_memory();
    for (int rank = 1; rank < wire_ranks(); rank++) {
        for (int m = 0; m < session->members[rank]; m++) {
            session->connections[session->first_seat[rank] + m] = (Connection){.rank = rank, .tag = TAG_PARCEL + m};
        }
    }
    return POLLARD_OK;
}

static pollard_code send_replies(Session *session) {
    for (int seat = hub_next_to_answer(session->hub); seat != NO_SEAT; seat = hub_next_to_answer(session->hub)) {
        Connection *connection = &session->connections[seat];
        transfer_finish(&connection->reply);
        TRY(hub_answer(session->hub, seat, &connection->reply.parcel));
        transfer_send(&connection->reply, connection->rank, connection->tag);
    }
    return POLLARD_OK;
}

static pollard_code serve_reports(Session *session, bool *any_came) {
    for (Envelope envelope; wire_peek(ANY_RANK, ANY_TAG, &envelope); *any_came = true) {
        const int seat = session->first_seat[envelope.rank] + envelope.tag - TAG_PARCEL;
        if (!transfer_receive(&session->connections[seat].report, envelope)) return fail_memory();
        session->arriving[session->arriving_count++] = seat;
    }
    int still_arriving = 0;
    for (int k = 0; k < session->arriving_count; k++) {
        const int seat = session->arriving[k];
        Transfer *report = &session->connections[seat].report;
        if (transfer_is_done(report)) {
            TRY(hub_receive(session->hub, seat, &report->parcel));
            TRY(send_replies(session));
        } else {
            session->arriving[still_arriving++] = seat;
        }
    }
    session->arriving_count = still_arriving;
    return POLLARD_OK;
}

static void follow_progress(Session *session) {
    Incumbent *incumbent = session->handover->leader->incumbent;
    Progress *progress = session->handover->progress;
    const double best_value = incumbent->value;
    hub_offer_point(session->hub, incumbent);
    const bool is_due = progress_is_due(progress);
    if (incumbent->value == best_value && !is_due) return;
    const Overview overview = hub_overview(session->hub);
    session->supervisor->has_bound = true;
    session->supervisor->bound = overview.bound;
    if (is_due) progress_show(progress, overview.nodes, overview.open_nodes, overview.bound);
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static pollard_code serve(Session *session) {
    const Handover *handover = session->handover;
    Limits *limits = handover->leader->limits;
    TRY(connect_seats(session));
    TRY(hub_create(handover->leader, NO_SEAT, session->seats, handover->node_budget, &session->hub));
    for (int naps = 0; !hub_is_done(session->hub);) {
        bool any_came = false;
        const double began = cpu_seconds();
        TRY(serve_reports(session, &any_came));
        if (any_came) session->busy_seconds += cpu_seconds() - began;
        follow_progress(session);
        if (limits_reached(limits)) {
            hub_stop(session->hub, limits->reached);
            halt(session->supervisor);
            TRY(send_replies(session));
        }
        if (any_came) {
            naps = 0;
        } else {
            wire_nap(&naps);
        }
    }
    for (int seat = 0; seat < session->seats; seat++) transfer_finish(&session->connections[seat].reply);
    log_line(handover->leader->tree->options, LOG_NORMAL,
             "Cluster: rank 0 took %.0f microseconds of CPU time per report",
             1e6 * session->busy_seconds / (double)hub_reports(session->hub));
    hub_settle(session->hub, handover->leader, handover->statistics);
    return POLLARD_OK;
}

static pollard_code hold(Session *session) {
    const Handover *handover = session->handover;
    session->members = ARENA_NEW(&session->arena, int, wire_ranks());
    session->first_seat = ARENA_NEW(&session->arena, int, wire_ranks());
    if (session->arena.failed) return fail_memory();
    if (!await_applications(handover->leader->limits)) return POLLARD_OK;
    admit(session);
    if (session->seats == 0) return handover->leader->tree->workers > 1 ? team_search(handover) : POLLARD_OK;
    const pollard_code code = serve(session);
    session->supervisor->has_failed = code != POLLARD_OK;
    return code;
}

pollard_code supervisor_search(void *data, const Handover *handover) {
    Session session = {.supervisor = data, .handover = handover};
    const pollard_code code = hold(&session);
    if (session.supervisor->has_failed) return code; /* MPI may still write to the parcels */
    for (int seat = 0; seat < session.seats; seat++) {
        parcel_destroy(&session.connections[seat].report.parcel);
        parcel_destroy(&session.connections[seat].reply.parcel);
    }
    hub_free(session.hub);
    arena_free(&session.arena);
    return code;
}
