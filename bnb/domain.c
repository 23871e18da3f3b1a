#include "bnb/domain.h"

#include "base/error.h"
#include "base/numeric.h"

pollard_code domain_create(Domain *domain, const Model *model, const Options *options, Limits *limits, Paths *paths) {
    *domain = (Domain){.model = model,
                       .paths = paths,
                       .propagate = options->propagate,
                       .learns = options->conflicts,
                       .cutoff = INFINITY,
                       .root_changed = true};
    Arena *arena = &domain->arena;
    domain->box_lower = ARENA_NEW(arena, double, model->variables);
    domain->box_upper = ARENA_NEW(arena, double, model->variables);
    domain->enforced = ARENA_COPY(arena, bool, model->integer, model->variables);
    domain->root_lower = ARENA_COPY(arena, double, model->lower, model->variables);
    domain->root_upper = ARENA_COPY(arena, double, model->upper, model->variables);
    ARENA_RESERVE(arena, domain->checkpoints, domain->checkpoint_capacity, 1);
    if (arena->failed) return fail_memory();
    for (int j = 0; j < model->variables; j++) {
        if (!model->integer[j]) continue;
        domain->root_lower[j] = ceil(model->lower[j] - options->feasibility_tolerance);
        domain->root_upper[j] = floor(model->upper[j] + options->feasibility_tolerance);
        if (domain->root_lower[j] > domain->root_upper[j]) domain->exhausted = true;
    }

    TRY(conflicts_create(&domain->conflicts, model));
    TRY(propagator_create(model, options->feasibility_tolerance, true, &domain->propagator));
    propagator_set_limits(domain->propagator, limits);
    domain->lower = propagator_lower(domain->propagator);
    domain->upper = propagator_upper(domain->propagator);
    if (!domain->exhausted) domain->exhausted = !domain_propagate(domain);
    domain->checkpoints[domain->checkpoint_count++] = (Checkpoint){ROOT_PATH, propagator_mark(domain->propagator)};
    return POLLARD_OK;
}

void domain_destroy(Domain *domain) {
    propagator_free(domain->propagator);
    conflicts_destroy(&domain->conflicts);
    arena_free(&domain->arena);
}

static bool apply(Domain *domain, BoundChange change) {
    domain->failed_reason = NO_REASON;
    return apply_change(domain->propagator, change);
}

static Checkpoint last_checkpoint(const Domain *domain) {
    return domain->checkpoints[domain->checkpoint_count - 1];
}

static void drop_checkpoint(Domain *domain) {
    path_release(domain->paths, domain->checkpoints[--domain->checkpoint_count].path);
}

static void set_path(Domain *domain, Path path) {
    path_share(domain->paths, path);
    path_release(domain->paths, domain->path);
    domain->path = path;
}

static void return_to_checkpoint(Domain *domain) {
    domain->unseen = last_checkpoint(domain).mark;
    propagator_undo(domain->propagator, domain->unseen);
}

static bool renew_root(Domain *domain) {
    while (domain->checkpoint_count > 1) drop_checkpoint(domain);
    set_path(domain, ROOT_PATH);
    return_to_checkpoint(domain);
    propagator_set_cutoff(domain->propagator, domain->cutoff);
    domain->root_changed = false;
    for (int j = 0; j < domain->model->variables; j++) {
        if (!propagator_tighten(domain->propagator, j, domain->root_lower[j], domain->root_upper[j])) return false;
    }
    if (!domain_propagate(domain)) return false;
    domain_checkpoint(domain);
    return true;
}

/* Drops the checkpoints that are not on the way to `path`. */
static void keep_ancestors(Domain *domain, Path path) {
    const Paths *paths = domain->paths;
    while (last_checkpoint(domain).path != path) {
        if (path_length(paths, last_checkpoint(domain).path) >= path_length(paths, path)) {
            drop_checkpoint(domain);
        } else {
            path = paths->links[path].previous;
        }
    }
}

bool domain_move(Domain *domain, Path path) {
    if (!domain->exhausted && domain->root_changed) domain->exhausted = !renew_root(domain);
    if (domain->exhausted) return false;
    keep_ancestors(domain, path);
    set_path(domain, path);
    const Checkpoint ancestor = last_checkpoint(domain);
    return_to_checkpoint(domain);
    for (Path link = path; link != ancestor.path; link = domain->paths->links[link].previous) {
        const BoundChange change = domain->paths->links[link].change;
        domain->enforced[change.variable] = true;
        if (!apply(domain, change)) return false;
    }
    return domain_propagate(domain);
}

bool domain_tighten(Domain *domain, BoundChange change) {
    if (domain->path == ROOT_PATH) {
        domain_tighten_root(domain, change);
    } else {
        domain->path = path_extend(domain->paths, domain->path, change);
    }
    return apply(domain, change);
}

static int trail_length(const Domain *domain) {
    int count = 0;
    propagator_trail(domain->propagator, 0, &count);
    return count;
}

bool domain_propagate(Domain *domain) {
    domain->failed_reason = NO_REASON;
    for (;;) {
        if (!conflicts_propagate(&domain->conflicts, domain->propagator, domain->unseen)) return false;
        domain->unseen = trail_length(domain);
        if (domain->propagate && !propagator_run(domain->propagator)) break;
        if (domain->unseen == trail_length(domain) || domain->conflicts.count == 0) return true;
    }
    domain->failed_reason = propagator_failed_reason(domain->propagator);
    return false;
}

void domain_update_box(Domain *domain) {
    const Model *model = domain->model;
    for (int j = 0; j < model->variables; j++) {
        const bool enforced = domain->enforced[j] || domain->lower[j] == domain->upper[j];
        domain->box_lower[j] = enforced ? domain->lower[j] : model->lower[j];
        domain->box_upper[j] = enforced ? domain->upper[j] : model->upper[j];
    }
}

void domain_checkpoint(Domain *domain) {
    if (last_checkpoint(domain).path == domain->path) drop_checkpoint(domain);
    if (!ARENA_RESERVE(&domain->arena, domain->checkpoints, domain->checkpoint_capacity,
                       domain->checkpoint_count + 1)) {
        return;
    }
    domain->checkpoints[domain->checkpoint_count++] =
        (Checkpoint){path_share(domain->paths, domain->path), propagator_mark(domain->propagator)};
    if (domain->path != ROOT_PATH) return;
    for (int j = 0; j < domain->model->variables; j++) {
        domain->root_lower[j] = larger(domain->root_lower[j], domain->lower[j]);
        domain->root_upper[j] = smaller(domain->root_upper[j], domain->upper[j]);
    }
}

void domain_tighten_root(Domain *domain, BoundChange change) {
    double *bound = change.is_upper ? &domain->root_upper[change.variable] : &domain->root_lower[change.variable];
    if (change.is_upper ? change.value >= *bound : change.value <= *bound) return;
    *bound = change.value;
    domain->root_changed = true;
    if (domain->root_lower[change.variable] > domain->root_upper[change.variable]) domain->exhausted = true;
}

void domain_add_conflict(Domain *domain, const BoundChange *bounds, int count) {
    if (count == 0) {
        domain->exhausted = true;
    } else if (count > 1) {
        conflicts_add(&domain->conflicts, bounds, count);
    } else if (domain->model->integer[bounds[0].variable]) {
        domain_tighten_root(domain, opposite(bounds[0]));
    }
}

void domain_set_cutoff(Domain *domain, double cutoff) {
    domain->cutoff = cutoff;
    domain->root_changed = true;
}
