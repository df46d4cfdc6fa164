/* MATLAB's characters are UTF-16; the library's, like Octave's, are UTF-8. */
#ifndef THALWEG_MEX_UNICODE_H
#define THALWEG_MEX_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** Writes at most 3 `count` + 1 bytes, with a final NUL. Gives false for half a surrogate pair. */
bool utf8_from_utf16(const uint16_t* units, size_t count, char* text);

/** Gives the number of units, and writes them unless `units` is null. A stray byte becomes U+FFFD. */
size_t utf16_from_utf8(const char* text, uint16_t* units);

#endif
