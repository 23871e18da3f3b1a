#include "cluster/worker_rank.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/parallel/crew.h"
#include "bnb/run.h"
#include "cli/command.h"
#include "cluster/meeting.h"
#include "cluster/wire.h"

#include <stdatomic.h>

static const double SECONDS_BETWEEN_POLLS = 1e-3;
/* Stints are longer than among threads, and grow with the seats, so that the hub's load stays about the same. */
static const double LEAST_STINT_FACTOR = 2, STINT_FACTOR_PER_SEAT = 1.0 / 32;
enum { NAPS_PER_COLLECTION = 20 };

typedef struct {
    Transfer report, reply;
} Connection;

typedef struct {
    bool has_applied, is_halted;
    double next_poll;
    Connection *connections; /* by member */
    atomic_bool is_cut;
} Rank;

/* Polling also moves this rank's parcels along. */
static bool must_stop(void *data) {
    Rank *rank = data;
    const double now = clock_now();
    if (now >= rank->next_poll && !rank->is_halted) {
        Envelope envelope;
        rank->is_halted = wire_peek(SUPERVISOR, TAG_HALT, &envelope);
        rank->next_poll = now + SECONDS_BETWEEN_POLLS;
    }
    return rank->is_halted || was_interrupted();
}

static pollard_code send_report(void *data, int member, const Parcel *report, double work) {
    (void)work;
    Transfer *transfer = &((Rank *)data)->connections[member].report;
    transfer_finish(transfer);
    if (!parcel_copy(&transfer->parcel, report)) return fail_memory();
    transfer_send(transfer, SUPERVISOR, TAG_PARCEL + member);
    return POLLARD_OK;
}

static pollard_code collect_reply(void *data, int member, const Parcel **reply) {
    Rank *rank = data;
    Transfer *transfer = &rank->connections[member].reply;
    *reply = NULL;
    if (atomic_load(&rank->is_cut)) return FAIL(POLLARD_ERROR_STOPPED, "another thread has failed");
    Envelope envelope;
    for (int tries = 0, naps = 0; !wire_peek(SUPERVISOR, TAG_PARCEL + member, &envelope); wire_nap(&naps)) {
        if (++tries == NAPS_PER_COLLECTION) return POLLARD_OK;
    }
    if (!transfer_receive(transfer, envelope)) return fail_memory();
    transfer_finish(transfer);
    *reply = &transfer->parcel;
    return POLLARD_OK;
}

static void cut(void *data) {
    atomic_store(&((Rank *)data)->is_cut, true);
}

static Admission apply(Rank *rank, const Application *application) {
    Admission admission;
    wire_tell(SUPERVISOR, TAG_APPLICATION, application, sizeof *application);
    wire_hear(SUPERVISOR, TAG_ADMISSION, &admission, sizeof admission);
    rank->has_applied = true;
    return admission;
}

/* The opening's nodes and counts are rank 0's. What it has taught the worker stays. */
static void forget_opening(Worker *worker) {
    while (worker_open_nodes(worker) > 0) {
        const TreeNode node = worker_take_any(worker);
        worker_release(worker, &node);
    }
    worker->counts = (Counts){0};
    worker->solved_id = NO_ID;
    Conflicts *conflicts = &worker->domain.conflicts;
    conflicts->learnt = conflicts->cutoffs = conflicts->tightenings = 0;
}

static pollard_code work(Rank *rank, Worker *leader, Admission admission) {
    Arena arena = {0};
    rank->connections = ARENA_NEW(&arena, Connection, leader->tree->workers);
    if (!rank->connections) return fail_memory();
    forget_opening(leader);
    const Line line = {.data = rank,
                       .send = send_report,
                       .collect = collect_reply,
                       .cut = cut,
                       .first_seat = admission.first_seat,
                       .stint_factor = larger(LEAST_STINT_FACTOR, STINT_FACTOR_PER_SEAT * admission.seats)};
    TRY(crew_run(leader, &line, NULL)); /* a failure ends the job, and MPI may read the parcels until then */
    for (int m = 0; m < leader->tree->workers; m++) {
        transfer_finish(&rank->connections[m].report);
        parcel_destroy(&rank->connections[m].report.parcel);
        parcel_destroy(&rank->connections[m].reply.parcel);
    }
    arena_free(&arena);
    return POLLARD_OK;
}

/* Ends this rank's search with an error, since concluding it is rank 0's business. */
static pollard_code take_part(void *data, const Handover *handover) {
    Worker *leader = handover->leader;
    const Application application = {.members = leader->tree->workers, .fingerprint = opening_fingerprint(leader)};
    const Admission admission = apply(data, &application);
    if (admission.seats > 0 && work(data, leader, admission) != POLLARD_OK) {
        wire_abort(complain(EXIT_BAD_INPUT, "rank %d: %s", wire_rank(), pollard_last_error()));
    }
    return FAIL(POLLARD_ERROR_STOPPED, "this rank's part is done");
}

static void follow(Invitation *invitation) {
    Rank rank = {0};
    Options *options = &invitation->options;
    options->time_limit = INFINITY; /* rank 0 keeps the time */
    pollard_options_set_log(options, NULL, NULL);
    pollard_options_set_interrupt(options, must_stop, &rank);

    pollard_model *model = NULL;
    pollard_search *search = NULL;
    pollard_code code = pollard_model_read(invitation->model_path, options, &model);
    if (code == POLLARD_OK) code = pollard_search_create(model, options, &search);
    if (code == POLLARD_OK) {
        search_set_cluster(search, (Cluster){take_part, &rank});
        code = pollard_search_run(search);
    }
    if (!rank.has_applied) {
        Application application = {0};
        snprintf(application.excuse, EXCUSE_SIZE, "%s", code == POLLARD_OK ? "" : pollard_last_error());
        apply(&rank, &application);
    }
    pollard_search_free(search);
    pollard_model_free(model);
}

void run_worker_rank(void) {
    Invitation invitation = {0};
    catch_signals(&invitation.options); /* to outlive a signal that goes to all ranks */
    wire_hear(SUPERVISOR, TAG_INVITATION, &invitation, sizeof invitation);
    if (invitation.model_path[0]) follow(&invitation);
    wire_hear(SUPERVISOR, TAG_HALT, NULL, 0);
}
