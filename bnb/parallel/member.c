#include "bnb/parallel/member.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/parallel/exchange.h"

/* Work is counted in about nanoseconds, by a least-squares fit to the times of stints on ten convex models. The nearer
 * it is to the real time, the less the threads wait for each other. Sizes are rows plus variables. */
static const double PIVOT_WORK = 3300, PIVOT_WORK_PER_SIZE = 12, ITERATION_WORK = 3300, ITERATION_WORK_PER_SIZE = 70;
static const double NODE_WORK = 2200, PROPAGATION_WORK = 14, WATCH_WORK = 7;
/* A stint is short while some worker is idle. Otherwise it doubles up to a share of the work so far, since a long stint
 * evens out the cores' speeds; or up to the work of so many average nodes, if that is more. */
static const double SHORTEST_STINT = 6e5, USUAL_STINT = 1e7, LONGEST_STINT = 5e7, STINT_SHARE = 0.03, STINT_NODES = 24;
enum { NOTES_PER_STINT = 8 };

typedef struct {
    Worker *worker;
    const Line *line;
    int number;
    Exchange exchange;
    double size, first_work, noted_work, stint;
    pollard_interrupt_callback interrupt; /* the one that the member stands in for */
    void *interrupt_data;
} Member;

static double work_of(const Member *member) {
    const Worker *worker = member->worker;
    const double pivots = (double)(solver_pivots(worker->solver) + worker->counts.look_aheads);
    const double iterations = (double)pollard_solver_statistics(worker->solver)->iterations;
    return pivots * (PIVOT_WORK + PIVOT_WORK_PER_SIZE * member->size) +
           iterations * (ITERATION_WORK + ITERATION_WORK_PER_SIZE * member->size) +
           NODE_WORK * (double)worker->counts.nodes + PROPAGATION_WORK * propagator_work(worker->domain.propagator) +
           WATCH_WORK * (double)worker->domain.conflicts.visits - member->first_work;
}

/* Limits are polled everywhere, so the others hear of this member's work even during a long heuristic. */
static bool note_work_and_poll(void *data) {
    Member *member = data;
    const double work = work_of(member);
    if (member->line->note_work && work >= member->noted_work + member->stint / NOTES_PER_STINT) {
        member->noted_work = work;
        member->line->note_work(member->line->data, member->number, work);
    }
    return member->interrupt && member->interrupt(member->interrupt_data);
}

static void choose_stint(Member *member) {
    const double nodes = (double)(member->worker->counts.nodes - member->exchange.first_node);
    const double work = work_of(member);
    const double factor = member->line->stint_factor;
    const double usual = factor * larger(USUAL_STINT, STINT_NODES * work / larger(nodes, STINT_NODES));
    const double longest = larger(usual, smaller(STINT_SHARE * work, LONGEST_STINT));
    member->stint = clamp(member->exchange.orders.hurry ? 0 : 2 * member->stint, factor * SHORTEST_STINT, longest);
}

/* A better point ends the stint, because all want it at once. */
static pollard_code work_stint(Member *member) {
    Worker *worker = member->worker;
    const double last_work = work_of(member) + member->stint;
    const double best_value = worker->incumbent->value;
    while (!limits_reached(worker->limits) && exchange_allows_step(&member->exchange) && work_of(member) < last_work &&
           worker->incumbent->value == best_value) {
        TRY(worker_step(worker));
    }
    return POLLARD_OK;
}

static pollard_code take_turns(Member *member, Progress *progress) {
    const Line *line = member->line;
    const Reply *orders = &member->exchange.orders;
    for (const Parcel *reply = NULL;;) {
        TRY(exchange_turn(&member->exchange, reply));
        TRY(line->send(line->data, member->number, &member->exchange.report, work_of(member)));
        if (orders->stop) return POLLARD_OK;
        if (reply && progress && progress_is_due(progress)) {
            progress_show(progress, orders->overview.nodes, orders->overview.open_nodes,
                          smaller(orders->overview.bound, member->worker->incumbent->value));
        }
        choose_stint(member);
        TRY(work_stint(member));
        do {
            limits_reached(member->worker->limits); /* so that an idle leader hears the host too */
            TRY(line->collect(line->data, member->number, &reply));
        } while (!reply);
    }
}

pollard_code member_run(Worker *worker, const Line *line, int number, Progress *progress) {
    Limits *limits = worker->limits;
    Member member = {.worker = worker,
                     .line = line,
                     .number = number,
                     .size = pollard_solver_rows(worker->solver) + worker->tree->model->variables,
                     .interrupt = limits->interrupt,
                     .interrupt_data = limits->interrupt_data};
    member.first_work = work_of(&member);
    if (worker->heuristics) heuristics_reseed(worker->heuristics, line->first_seat + number);
    limits->interrupt = note_work_and_poll;
    limits->interrupt_data = &member;
    pollard_code code = exchange_create(&member.exchange, worker);
    if (code == POLLARD_OK) code = take_turns(&member, progress);
    exchange_destroy(&member.exchange);
    limits->interrupt = member.interrupt;
    limits->interrupt_data = member.interrupt_data;
    return code;
}
