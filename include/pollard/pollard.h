/* Pollard: a solver for mixed-integer nonlinear programs, and its node solver for other trees.
 *
 * Throughout the API:
 * - Variables and rows are numbered from 0. A missing bound is INFINITY or -INFINITY.
 * - Objective values, bounds and cutoffs are in the model's own sense: for a maximisation, larger is better.
 * - A multiplier is the change of the optimal objective per unit of its bound, as in AMPL.
 * - Inputs are copied. A returned pointer belongs to its handle, and holds until the next call that changes the handle.
 * - Every pollard_*_free accepts NULL.
 */
#ifndef POLLARD_POLLARD_H
#define POLLARD_POLLARD_H

#include <pollard/common.h>
#include <pollard/explain.h>
#include <pollard/files.h>
#include <pollard/model.h>
#include <pollard/options.h>
#include <pollard/search.h>
#include <pollard/solver.h>

#endif
