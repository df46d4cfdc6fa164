/* result = thalweg_mex(command, arguments...), which is called by the package +thalweg. */
#include <stdio.h>
#include <string.h>

#include "commands.h"
#include "models.h"

Argument to_argument(char kind, const mxArray* array, const char* name) {
  switch (kind) {
    case 'm':
      return (Argument){.model = find_model(to_handle(array, name))};
    case 'h':
      return (Argument){.handle = to_handle(array, name)};
    case 't':
      return (Argument){.text = to_text(array, name)};
    case 'n':
      return (Argument){.number = to_number(array, name)};
    case 'c':
      return (Argument){.table = array};
    default:
      return (Argument){.vector = to_vector(array, name)};
  }
}

static void convert_all(const Command* command, const mxArray* arrays[], Argument* arguments) {
  const char* parameter = command->parameters;
  for (size_t i = 0; command->kinds[i] != '\0'; ++i) {
    const size_t length = strcspn(parameter, ",");
    char name[128];
    snprintf(name, sizeof name, "%s: '%.*s'", command->name, (int)length, parameter);
    arguments[i] = to_argument(command->kinds[i], arrays[i], name);
    parameter += length + strspn(parameter + length, ", ");
  }
}

void mexFunction(int nlhs, mxArray* plhs[], int nrhs, const mxArray* prhs[]) {
  if (nrhs < 1) raise_status(THALWEG_ERROR_ARGUMENT, "a command is needed: see help thalweg.Model");
  const char* name = to_text(prhs[0], "the command");
  const Command* command = find_command(name);
  if (command == NULL) raise_status(THALWEG_ERROR_ARGUMENT, "there is no command '%s'", name);
  if ((size_t)nrhs - 1 != strlen(command->kinds)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "%s(%s) was given %s arguments", name, command->parameters,
                 (size_t)nrhs - 1 < strlen(command->kinds) ? "too few" : "too many");
  }
  if (nlhs > (command->ask != NULL)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "%s gives %s result", name, command->ask != NULL ? "one" : "no");
  }

  Argument arguments[MOST_ARGUMENTS];
  convert_all(command, prhs + 1, arguments);
  if (command->ask != NULL) {
    plhs[0] = command->ask(arguments);
  } else {
    check(command->act(arguments));
  }
}
