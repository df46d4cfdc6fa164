/* Octave never takes the gateway's UTF-16 path, so it is compared here with the C library's iconv. */
#include "../gateway/unicode.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>

static size_t encode(iconv_t converter, uint32_t point, void* bytes, size_t capacity) {
  unsigned char source[] = {0, point >> 16, point >> 8 & 0xFF, point & 0xFF};
  char* from = (char*)source;
  char* to = bytes;
  size_t unread = sizeof source;
  size_t room = capacity;
  iconv(converter, &from, &unread, &to, &room);
  return capacity - room;
}

static bool every_character_agrees(void) {
  iconv_t to_utf8 = iconv_open("UTF-8", "UTF-32BE");
  iconv_t to_utf16 = iconv_open(__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "UTF-16BE" : "UTF-16LE", "UTF-32BE");
  bool agree = true;
  for (uint32_t point = 1; agree && point <= 0x10FFFF; point = point == 0xD7FF ? 0xE000 : point + 1) {
    char text[7] = "";
    char our_text[7];
    uint16_t units[2] = {0};
    uint16_t our_units[2] = {0};
    encode(to_utf8, point, text, sizeof text);
    const size_t count = encode(to_utf16, point, units, sizeof units) / 2;
    agree = count > 0 && utf8_from_utf16(units, count, our_text) && strcmp(text, our_text) == 0 &&
            utf16_from_utf8(text, NULL) == count && utf16_from_utf8(text, our_units) == count &&
            memcmp(units, our_units, sizeof units) == 0;
    if (!agree) printf("U+%04X differs\n", point);
  }
  iconv_close(to_utf8);
  iconv_close(to_utf16);
  return agree;
}

static bool broken_text_is_caught(void) {
  const uint16_t halves[] = {0xD83C, 'a', 0xDF0A};
  char text[10];
  bool caught = !utf8_from_utf16(halves, 1, text) && !utf8_from_utf16(halves, 2, text) &&
                !utf8_from_utf16(halves + 2, 1, text);
  const char* broken[] = {"\x80", "\xFF", "\xE2\x82", "\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80"};
  for (size_t i = 0; i < sizeof broken / sizeof *broken; ++i) {
    uint16_t units[4] = {0};
    caught = caught && utf16_from_utf8(broken[i], units) == strlen(broken[i]) && units[0] == 0xFFFD;
  }
  if (!caught) puts("broken text was accepted");
  return caught;
}

int main(void) { return every_character_agrees() && broken_text_is_caught() ? 0 : 1; }
