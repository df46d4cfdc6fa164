#ifndef THALWEG_MEX_ELLIPTIC_H
#define THALWEG_MEX_ELLIPTIC_H

#include "commands.h"

/** Takes width, height, options, coefficients, boundary, x and y. The three tables have a column for each
 * entry: {key; value}, {name; values; columns}, and {side; condition; from; to; values}. */
mxArray* solve_elliptic(const Argument* a);

#endif
