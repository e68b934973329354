/* What the parts of the run-time system know of one another. */

#include "program.h"

#include <errno.h>
#include <gmp.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define NORETURN _Noreturn COLD

/* main.c */
static struct {
    size_t max_megabytes;
    double timeout;
    /* It answers requests from sasl-ski, instead of printing its queries. */
    bool is_serving;
} options = {.max_megabytes = 2048};
static const Query *current_query;

/* memory.c */
typedef struct { char *base; size_t size; } Region;
enum { C_STACK, WORD_STACK, REMEMBERED, HANDLES, OLD_BELOW, NURSERY, OLD_ABOVE, REGIONS };
static Region regions[REGIONS];
static size_t region_span, memory_limit, memory_used;
static void *reallocate(void *block, size_t bytes);

/* collector.c */
static Word **remembered_next, *handles_end;
static Word *allocate_bytes(Word mark, size_t bytes);

/* output.c */
typedef struct { char *bytes; size_t length, capacity; } Text;
static void append(Text *text, const char *bytes, size_t length);
static void append_text(Text *text, const char *more);
static void append_code(Text *text, uint32_t code);
static void flush_output(void);
static void end_output(void);

/* errors.c */
typedef enum {
    RUN_ERROR, NOT_A_FUNCTION, SELF_DEPENDENCY, SIZE_LIMIT, MEMORY_LIMIT, OTHER_LIMIT, WRONG_CALL
} Failure;
static NORETURN void stop(Failure failure, Place at, const char *headline, const char *help);
static NORETURN void fail(Failure failure, Place at, const char *help, const char *format, ...);
static NORETURN void reject(Place at, const char *wanted, Word x, Word y);
static NORETURN void out_of_memory(bool is_the_systems);

/* arithmetic.c */
static void append_number(Text *text, Word number, bool has_one_number_type);

/* strings.c */
typedef struct { const uint32_t *codes; Word length; uint32_t only; } Codes;
static bool codes_of(Word x, Codes *codes);

/* serving.c */
static void send_message(char tag, Word first, Word second, const void *bytes, size_t length);
static void send_failure(Failure failure, Place at, const char *headline, const char *help);
static Word ask_for_block(Word number, Place at);
