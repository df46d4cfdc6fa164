#include "unicode.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SECOND_PLANE = 0x10000, REPLACEMENT = 0xFFFD };

/* By the number of bytes that follow the first. */
static const unsigned char lead_bits[] = {0, 0xC0, 0xE0, 0xF0};
static const uint32_t least_point[] = {0, 0x80, 0x800, SECOND_PLANE};

static bool is_surrogate(uint32_t point) { return point >= HIGH_SURROGATE && point <= 0xDFFF; }

bool utf8_from_utf16(const uint16_t* units, size_t count, char* text) {
  for (size_t i = 0; i < count; ++i) {
    uint32_t point = units[i];
    if (is_surrogate(point)) {
      if (point >= LOW_SURROGATE || ++i == count || (units[i] & 0xFC00) != LOW_SURROGATE) return false;
      point = SECOND_PLANE + ((point - HIGH_SURROGATE) << 10) + (units[i] - LOW_SURROGATE);
    }
    int following = 3;
    while (point < least_point[following]) --following;
    *text++ = (char)(lead_bits[following] | point >> 6 * following);
    while (following-- > 0) *text++ = (char)(0x80 | (point >> 6 * following & 0x3F));
  }
  *text = '\0';
  return true;
}

static uint32_t take_point(const unsigned char** cursor) {
  const unsigned char lead = *(*cursor)++;
  if (lead < 0x80) return lead;
  if (lead < 0xC0 || lead >= 0xF8) return REPLACEMENT;
  int following = 3;
  while (lead < lead_bits[following]) --following;
  uint32_t point = lead - lead_bits[following];
  for (int i = 0; i < following; ++i) {
    if (((*cursor)[i] & 0xC0) != 0x80) return REPLACEMENT;
    point = point << 6 | ((*cursor)[i] & 0x3F);
  }
  if (point < least_point[following] || point > 0x10FFFF || is_surrogate(point)) return REPLACEMENT;
  *cursor += following;
  return point;
}

size_t utf16_from_utf8(const char* text, uint16_t* units) {
  size_t count = 0;
  for (const unsigned char* cursor = (const unsigned char*)text; *cursor != '\0'; ++count) {
    uint32_t point = take_point(&cursor);
    if (point >= SECOND_PLANE) {
      if (units != NULL) units[count] = (uint16_t)(HIGH_SURROGATE + ((point - SECOND_PLANE) >> 10));
      point = LOW_SURROGATE + (point & 0x3FF);
      ++count;
    }
    if (units != NULL) units[count] = (uint16_t)point;
  }
  return count;
}
