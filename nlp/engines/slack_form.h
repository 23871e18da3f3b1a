/* For the engines that work with slacks, on the equations  h = c(x) - slack = 0. */
#ifndef NLP_ENGINES_SLACK_FORM_H
#define NLP_ENGINES_SLACK_FORM_H

#include "nlp/engines/interior.h"

/* ||h|| */
double slack_form_distance(const Interior *interior, const Point *point);
/* Whether h, and its effect on the objective, are so far within the tolerance that nothing is gained by reducing it. */
bool slack_form_holds(const Interior *interior, const Point *point);

/* Sets interior->step to Newton's step for the barrier problem, which removes `share` of h. Returns false if there is
 * none. Leaves the gradient of the barrier problem's Lagrangian in interior->work. */
bool slack_form_newton_step(Interior *interior, double share);

/* After a search: moves y and z this far along their Newton steps. */
void slack_form_move_multipliers(Interior *interior, double length);
/* Sets each z to 1, and y to the least-squares fit of  gradient = J'y + z,  or to 0 if that is wild. */
void slack_form_restart_multipliers(Interior *interior);

#endif
