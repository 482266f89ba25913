/* Functions of Turbo C and Windows. Each is here only if the program calls it and has none of its own. */

/* Since version 13, g++ makes a function crash if it ends without its `return`. */
#if defined(__cplusplus) && __GNUC__ >= 13
#pragma GCC optimize("no-unreachable-traps")
#endif

/* These stand in on Windows too, where the real ones would wait for a key. */
#ifdef NEEDS_getch
static int getch(void) { return '\r'; }
#endif
#ifdef NEEDS__getch
static int _getch(void) { return '\r'; }
#endif
#ifdef NEEDS_getche
static int getche(void) { return '\r'; }
#endif
#ifdef NEEDS_clrscr
static void clrscr(void) {}
#endif

#ifndef _WIN32

#ifdef NEEDS_gets
#include <stdio.h>
static char *stand_in_gets(char *line) {
    int length = 0, next;
    while ((next = getchar()) != EOF && next != '\n') line[length++] = next;
    if (next == EOF && length == 0) return NULL;
    line[length] = 0;
    return line;
}
#define gets stand_in_gets
#endif

#ifdef NEEDS_itoa
static char *itoa(int value, char *text, int base) {
    char *end = text;
    unsigned rest = value, place = 1;
    if (value < 0 && base == 10) *end++ = '-', rest = -rest;
    while (rest / place >= base) place *= base;
    for (; place > 0; place /= base) *end++ = "0123456789abcdefghijklmnopqrstuvwxyz"[rest / place % base];
    *end = 0;
    return text;
}
#endif

#ifdef NEEDS_strrev
static char *strrev(char *text) {
    for (int left = 0, right = (int)__builtin_strlen(text) - 1; left < right; left++, right--) {
        char kept = text[left];
        text[left] = text[right];
        text[right] = kept;
    }
    return text;
}
#endif

#ifdef NEEDS_strupr
static char *strupr(char *text) {
    for (char *at = text; *at; at++) if (*at >= 'a' && *at <= 'z') *at += 'A' - 'a';
    return text;
}
#endif

#ifdef NEEDS_strlwr
static char *strlwr(char *text) {
    for (char *at = text; *at; at++) if (*at >= 'A' && *at <= 'Z') *at += 'a' - 'A';
    return text;
}
#endif

#ifdef NEEDS_stricmp
#define stricmp __builtin_strcasecmp
#endif
#ifdef NEEDS_strcmpi
#define strcmpi __builtin_strcasecmp
#endif

/* Without its header this would return an `int`, which holds a pointer only on a 32-bit system. */
#if !defined(__cplusplus)
#ifdef NEEDS_strtok
char *strtok(char *, const char *);
#endif
#endif

#endif
