#include "arguments.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <thalweg/thalweg.h>

#include "unicode.h"

static const bool wide_characters = sizeof(mxChar) == sizeof(uint16_t);

static const char* identifier_of(int status) {
  switch (status) {
    case THALWEG_ERROR_ARGUMENT:
      return "thalweg:argument";
    case THALWEG_ERROR_INPUT:
      return "thalweg:input";
    case THALWEG_ERROR_ORDER:
      return "thalweg:order";
    case THALWEG_ERROR_FILE:
      return "thalweg:file";
    case THALWEG_ERROR_SOLVER:
      return "thalweg:solver";
    case THALWEG_ERROR_UNSUPPORTED:
      return "thalweg:unsupported";
    case THALWEG_CANCELLED:
      return "thalweg:cancelled";
    case THALWEG_ERROR_MEMORY:
      return "thalweg:memory";
    case THALWEG_ERROR_INTERNAL:
    default:
      return "thalweg:internal";
  }
}

void raise_status(int status, const char* format, ...) {
  va_list values;
  va_start(values, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
  va_end(values);
  char* message = mxMalloc(size);
  va_start(values, format);
  vsnprintf(message, size, format, values);
  va_end(values);

  if (wide_characters) { /* mexErrMsgIdAndTxt would read the bytes in the locale's encoding */
    mxArray* arguments[] = {from_text(identifier_of(status)), from_text("%s"), from_text(message)};
    mexCallMATLAB(0, NULL, 3, arguments, "error");
  }
  mexErrMsgIdAndTxt(identifier_of(status), "%s", message);
  __builtin_unreachable();
}

void check(int status) {
  if (status != THALWEG_OK) raise_status(status, "%s", thalweg_last_error());
}

static void require(bool met, const mxArray* array, const char* name, const char* wanted) {
  if (met) return;
  if (!mxIsNumeric(array) && !mxIsChar(array) && !mxIsLogical(array)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "%s must be %s, not of class %s", name, wanted,
                 mxGetClassName(array));
  }
  const mwSize* shape = mxGetDimensions(array);
  raise_status(THALWEG_ERROR_ARGUMENT, "%s must be %s, not a %zux%zu%s %s%s%s", name, wanted,
               (size_t)shape[0], (size_t)shape[1], mxGetNumberOfDimensions(array) > 2 ? "x..." : "",
               mxIsSparse(array) ? "sparse " : "", mxIsComplex(array) ? "complex " : "",
               mxGetClassName(array));
}

static bool is_plain(const mxArray* array) {
  return !mxIsComplex(array) && !mxIsSparse(array) && mxGetNumberOfDimensions(array) == 2;
}

const char* to_text(const mxArray* array, const char* name) {
  require(mxIsChar(array) && is_plain(array) && (mxGetM(array) == 1 || mxIsEmpty(array)), array, name,
          "one row of text");
  const size_t count = mxGetNumberOfElements(array);
  if (count == 0) return "";
  const mxChar* characters = mxGetData(array);
  for (size_t i = 0; i < count; ++i) {
    if (characters[i] == 0) raise_status(THALWEG_ERROR_ARGUMENT, "%s cannot hold char(0)", name);
  }
  char* text = mxCalloc(3 * count + 1, 1);
  if (!wide_characters) return memcpy(text, characters, count);
  if (!utf8_from_utf16(mxGetData(array), count, text)) {
    raise_status(THALWEG_ERROR_ARGUMENT, "%s holds half of a surrogate pair", name);
  }
  return text;
}

double to_number(const mxArray* array, const char* name) {
  require(mxIsDouble(array) && is_plain(array) && mxGetNumberOfElements(array) == 1, array, name,
          "one real double");
  return mxGetScalar(array);
}

Vector to_vector(const mxArray* array, const char* name) {
  require(mxIsDouble(array) && is_plain(array) && (mxGetM(array) <= 1 || mxGetN(array) <= 1), array, name,
          "a vector of real doubles");
  return (Vector){mxIsEmpty(array) ? NULL : mxGetPr(array), (int64_t)mxGetNumberOfElements(array)};
}

uint64_t to_handle(const mxArray* array, const char* name) {
  require(mxIsUint64(array) && is_plain(array) && mxGetNumberOfElements(array) == 1, array, name,
          "the handle of a model");
  return *(const uint64_t*)mxGetData(array);
}

mxArray* from_text(const char* text) {
  if (!wide_characters || *text == '\0') return mxCreateString(text);
  const mwSize shape[] = {1, (mwSize)utf16_from_utf8(text, NULL)};
  mxArray* array = mxCreateCharArray(2, shape);
  utf16_from_utf8(text, mxGetData(array));
  return array;
}
