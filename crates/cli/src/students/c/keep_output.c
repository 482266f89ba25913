/* Linked into a student's program, so that what it has printed is not lost in a buffer when it crashes. */

#include <signal.h>
#include <stdio.h>

static void flush_and_crash(int number) {
    signal(number, SIG_DFL);
    fflush(NULL);
    raise(number);
}

__attribute__((constructor)) static void keep_output(void) {
#ifdef _WIN32
    /* Windows cannot buffer by lines, and a handler there would hide the crash behind an ordinary exit code. */
    setvbuf(stdout, NULL, _IONBF, 0);
#else
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    signal(SIGSEGV, flush_and_crash);
    signal(SIGABRT, flush_and_crash);
    signal(SIGFPE, flush_and_crash);
    signal(SIGBUS, flush_and_crash);
#endif
}
