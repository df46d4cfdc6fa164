/* The living models. The host knows each by a number that is looked up here and never used twice, so a wrong
 * or stale one finds nothing. The MEX file is locked in memory while there are any. */
#ifndef THALWEG_MEX_MODELS_H
#define THALWEG_MEX_MODELS_H

#include <mex.h>
#include <stddef.h>
#include <stdint.h>
#include <thalweg/thalweg.h>

/** Takes charge of a new model, and gives its handle. */
mxArray* adopt_model(thalweg_model* model);

/** Raises an error if no living model has this handle. */
thalweg_model* find_model(uint64_t handle);

/** Does nothing if no living model has this handle. */
void release_model(uint64_t handle);

size_t count_models(void);

/** Keeps the model's messages for take_messages, beginning with its warnings so far. */
void keep_messages(thalweg_model* model);

/** Gives and forgets the kept messages: a cell with a column of severity and text for each. */
mxArray* take_messages(thalweg_model* model);

#endif
