/* Pollard: a solver for mixed-integer nonlinear programs, and its node solver for other trees.
 * common.h states the rules that hold for every call. */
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
