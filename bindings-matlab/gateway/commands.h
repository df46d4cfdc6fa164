#ifndef THALWEG_MEX_COMMANDS_H
#define THALWEG_MEX_COMMANDS_H

#include <stdbool.h>
#include <thalweg/thalweg.h>

#include "arguments.h"

enum { MOST_ARGUMENTS = 12 };

/** An argument that has been checked. The letters are those of Command.kinds. */
typedef union {
  thalweg_model* model; /* m: a living model */
  uint64_t handle;      /* h: a handle, living or not */
  const char* text;     /* t */
  double number;        /* n */
  Vector vector;        /* v */
  const mxArray* table; /* c: a cell array, which the command itself checks */
} Argument;

typedef struct {
  const char* name;
  const char* kinds;      /* a letter for each argument */
  const char* parameters; /* their names, for messages: "model, key, value" */
  /* One of these two is set. */
  int (*act)(const Argument*);      /* gives the library's status */
  mxArray* (*ask)(const Argument*); /* gives the result */
} Command;

/** Checks an array as the kind of argument that a letter stands for. */
Argument to_argument(char kind, const mxArray* array, const char* name);

/** Null if there is none of that name. */
const Command* find_command(const char* name);

#endif
