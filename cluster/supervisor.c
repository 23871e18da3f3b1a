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
} Service;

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

static void admit(Service *service) {
    const Worker *leader = service->handover->leader;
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
        service->members[rank] = application.members;
        service->first_seat[rank] = service->seats;
        service->seats += application.members;
    }
    for (int rank = 1; rank < wire_ranks(); rank++) {
        const Admission admission = {service->members[rank] > 0 ? service->seats : 0, service->first_seat[rank]};
        wire_tell(rank, TAG_ADMISSION, &admission, sizeof admission);
    }
    service->supervisor->has_admitted = true;
    log_line(leader->tree->options, LOG_NORMAL, "Cluster: %d workers on %d ranks", service->seats, admitted);
}

static pollard_code connect_seats(Service *service) {
    service->connections = ARENA_NEW(&service->arena, Connection, service->seats);
    service->arriving = ARENA_NEW(&service->arena, int, service->seats);
    if (service->arena.failed) return fail_memory();
    for (int rank = 1; rank < wire_ranks(); rank++) {
        for (int m = 0; m < service->members[rank]; m++) {
            service->connections[service->first_seat[rank] + m] = (Connection){.rank = rank, .tag = TAG_PARCEL + m};
        }
    }
    return POLLARD_OK;
}

static pollard_code send_replies(Service *service) {
    for (int seat = hub_next_to_answer(service->hub); seat != NO_SEAT; seat = hub_next_to_answer(service->hub)) {
        Connection *connection = &service->connections[seat];
        transfer_finish(&connection->reply);
        TRY(hub_answer(service->hub, seat, &connection->reply.parcel));
        transfer_send(&connection->reply, connection->rank, connection->tag);
    }
    return POLLARD_OK;
}

static pollard_code serve_reports(Service *service, bool *any_came) {
    for (Envelope envelope; wire_peek(ANY_RANK, ANY_TAG, &envelope); *any_came = true) {
        const int seat = service->first_seat[envelope.rank] + envelope.tag - TAG_PARCEL;
        if (!transfer_receive(&service->connections[seat].report, envelope)) return fail_memory();
        service->arriving[service->arriving_count++] = seat;
    }
    int still_arriving = 0;
    for (int k = 0; k < service->arriving_count; k++) {
        const int seat = service->arriving[k];
        Transfer *report = &service->connections[seat].report;
        if (transfer_is_done(report)) {
            TRY(hub_receive(service->hub, seat, &report->parcel));
            TRY(send_replies(service));
        } else {
            service->arriving[still_arriving++] = seat;
        }
    }
    service->arriving_count = still_arriving;
    return POLLARD_OK;
}

static void follow_progress(Service *service) {
    Incumbent *incumbent = service->handover->leader->incumbent;
    Progress *progress = service->handover->progress;
    const double best_value = incumbent->value;
    hub_offer_point(service->hub, incumbent);
    const bool is_due = progress_is_due(progress);
    if (incumbent->value == best_value && !is_due) return;
    const Overview overview = hub_overview(service->hub);
    service->supervisor->has_bound = true;
    service->supervisor->bound = overview.bound;
    if (is_due) progress_show(progress, overview.nodes, overview.open_nodes, overview.bound);
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static pollard_code serve(Service *service) {
    const Handover *handover = service->handover;
    Limits *limits = handover->leader->limits;
    TRY(connect_seats(service));
    TRY(hub_create(handover->leader, NO_SEAT, service->seats, handover->node_budget, &service->hub));
    for (int naps = 0; !hub_is_done(service->hub);) {
        bool any_came = false;
        const double began = cpu_seconds();
        TRY(serve_reports(service, &any_came));
        if (any_came) service->busy_seconds += cpu_seconds() - began;
        follow_progress(service);
        if (limits_reached(limits)) {
            hub_stop(service->hub, limits->reached);
            halt(service->supervisor);
            TRY(send_replies(service));
        }
        if (any_came) {
            naps = 0;
        } else {
            wire_nap(&naps);
        }
    }
    for (int seat = 0; seat < service->seats; seat++) transfer_finish(&service->connections[seat].reply);
    log_line(handover->leader->tree->options, LOG_NORMAL,
             "Cluster: rank 0 took %.0f microseconds of CPU time per report",
             1e6 * service->busy_seconds / (double)hub_reports(service->hub));
    hub_settle(service->hub, handover->leader, handover->statistics);
    return POLLARD_OK;
}

static pollard_code open_service(Service *service) {
    const Handover *handover = service->handover;
    service->members = ARENA_NEW(&service->arena, int, wire_ranks());
    service->first_seat = ARENA_NEW(&service->arena, int, wire_ranks());
    if (service->arena.failed) return fail_memory();
    if (!await_applications(handover->leader->limits)) return POLLARD_OK;
    admit(service);
    if (service->seats == 0) return handover->leader->tree->workers > 1 ? team_search(handover) : POLLARD_OK;
    const pollard_code code = serve(service);
    service->supervisor->has_failed = code != POLLARD_OK;
    return code;
}

pollard_code supervisor_search(void *data, const Handover *handover) {
    Service service = {.supervisor = data, .handover = handover};
    const pollard_code code = open_service(&service);
    if (service.supervisor->has_failed) return code; /* MPI may still write to the parcels */
    for (int seat = 0; seat < service.seats; seat++) {
        parcel_destroy(&service.connections[seat].report.parcel);
        parcel_destroy(&service.connections[seat].reply.parcel);
    }
    hub_free(service.hub);
    arena_free(&service.arena);
    return code;
}
