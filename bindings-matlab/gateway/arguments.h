/* Between the host's arrays and errors and those of C. An error does not return: the host unwinds, and frees
 * what came from mxMalloc and mxCreate. So none may be raised while the library is on the stack. */
#ifndef THALWEG_MEX_ARGUMENTS_H
#define THALWEG_MEX_ARGUMENTS_H

#include <mex.h>
#include <stdint.h>

typedef struct {
  const double* values;
  int64_t count;
} Vector;

/** Raises the error that stands for a status of the library. */
void raise_status(int status, const char* format, ...) __attribute__((noreturn, format(printf, 2, 3)));

/** Raises the library's last error, unless the status is THALWEG_OK. */
void check(int status);

/* Each of these refuses any other type or shape, in a message that begins with `name`. */
const char* to_text(const mxArray* array, const char* name);
double to_number(const mxArray* array, const char* name);
Vector to_vector(const mxArray* array, const char* name);
uint64_t to_handle(const mxArray* array, const char* name);

mxArray* from_text(const char* text);

#endif
