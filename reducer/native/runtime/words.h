/* Words: how a value is laid out. The low bits of a word say what it is.

     ...0   an integer of 63 bits
     .001   a pair     [head, tail]
     .011   a thunk    [rule, last argument or result, other arguments...]
     .101   an object  [rule, how many arguments are missing, arguments...]   a function
                       [size, FLOAT or BIG or STRING, bytes...]
                       [rule, INERT, name or function, argument]
     .111   an atom: a truth value, a character or the empty list */

#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef intptr_t Word;
_Static_assert(sizeof(Word) == 8, "a 64-bit system is needed");

#define INLINE static inline __attribute__((always_inline, unused))
#define OUT_OF_LINE __attribute__((noinline))
#define COLD __attribute__((cold))
#define UNUSED __attribute__((unused))
#define LIKELY(test) __builtin_expect(!!(test), 1)
#define UNLIKELY(test) __builtin_expect(!!(test), 0)

enum { PAIR_TAG = 1, THUNK_TAG = 3, OBJECT_TAG = 5, ATOM_TAG = 7 };
enum { MARK_SORT, TRUTH_SORT, CHARACTER_SORT, SIZE_SORT, PLACE_SORT };
enum { KIND_NUMBER, KIND_TRUTH, KIND_STRING, KIND_NIL, KIND_PAIR, KIND_FUNCTION, KIND_CHARACTER };

#define INT(n) ((Word)(n) * 2)
#define ATOM(sort, n) ((Word)(n) * 256 + (sort) * 8 + ATOM_TAG)
#define CHARACTER(code) ATOM(CHARACTER_SORT, code)
#define FALSE ATOM(TRUTH_SORT, 0)
#define TRUE ATOM(TRUTH_SORT, 1)
#define NIL ATOM(MARK_SORT, 0)
/* The other marks are no values. */
#define NONE ATOM(MARK_SORT, 1)
#define MOVED ATOM(MARK_SORT, 2)
#define FLOAT ATOM(MARK_SORT, 3)
#define BIG ATOM(MARK_SORT, 4)
#define STRING ATOM(MARK_SORT, 5)
#define INERT ATOM(MARK_SORT, 6)
#define PAIR(cells) ((Word)(cells) + PAIR_TAG)
#define OBJECT(cells) ((Word)(cells) + OBJECT_TAG)

/* A number in the program's table of places, or 0 for none. */
typedef int Place;

/* Every function is given `sp`, the top of the stack of words that the collector must know of. */
#define STACK Word *sp UNUSED

/* How a function is entered when the caller does not know it: from a thunk, or as a value. */
#define ENTRY STACK, const Word *others UNUSED, Word last UNUSED
typedef Word Entry(ENTRY);
typedef struct Rule {
    Entry *enter;
    int arity;
    /* So many of the last arguments are evaluated as soon as they are given. */
    int eager;
    /* A `!` for each strict parameter, and a `-` for each other. */
    const char *strict;
    /* A rule of fewer arguments, whose work all the uses of a partial application share. */
    const struct Rule *stage;
} Rule;
#define THUNK_RULE(enter, arity) {enter, arity, 0, "", NULL}

extern const Rule evaluated, busy, head_selector, tail_selector, failing;

/* Compiled code is full of these. As functions they would take a fifth longer to compile. */
#define is_small(x) (!((x) & 1))
#define are_small(x, y) is_small((x) | (y))
#define is_tagged(x, tag) (!(((uintptr_t)(x) - (tag)) & 7))
#define is_pair(x) is_tagged(x, PAIR_TAG)
#define is_thunk(x) is_tagged(x, THUNK_TAG)
#define is_object(x) is_tagged(x, OBJECT_TAG)
#define is_atom_of(x, sort) (((x) & 255) == ATOM(sort, 0))
#define is_truth(x) is_atom_of(x, TRUTH_SORT)
#define is_character(x) is_atom_of(x, CHARACTER_SORT)
#define pair_cells(x) ((Word *)((x) - PAIR_TAG))
#define thunk_cells(x) ((Word *)((x) - THUNK_TAG))
#define object_cells(x) ((Word *)((x) - OBJECT_TAG))
#define rule_of(cells) ((const Rule *)(cells)[0])
#define small_value(x) ((x) >> 1)
#define atom_value(x) ((x) >> 8)
#define truth(test) ((test) ? TRUE : FALSE)

INLINE bool is_a(Word x, Word mark) { return is_object(x) && object_cells(x)[1] == mark; }
INLINE bool is_function(Word x) { return is_object(x) && is_small(object_cells(x)[1]); }
INLINE bool is_string(Word x) { return is_a(x, STRING); }
INLINE bool is_constant(Word x) { return is_a(x, INERT); }
INLINE bool is_applicable(Word x) { return is_function(x) || is_constant(x); }
INLINE Word string_length(Word x) { return object_cells(x)[2]; }
INLINE const uint32_t *string_codes(Word x) { return (const uint32_t *)(object_cells(x) + 3); }
INLINE double float_value(Word x) {
    double value;
    __builtin_memcpy(&value, object_cells(x) + 2, sizeof value);
    return value;
}

static OUT_OF_LINE UNUSED int kind(Word x) {
    if (is_pair(x)) return KIND_PAIR;
    if (is_small(x) || is_a(x, BIG) || is_a(x, FLOAT)) return KIND_NUMBER;
    if (is_object(x)) return is_string(x) ? KIND_STRING : KIND_FUNCTION;
    return x == NIL ? KIND_NIL : is_truth(x) ? KIND_TRUTH : KIND_CHARACTER;
}
INLINE bool is_number(Word x) { return LIKELY(is_small(x)) || kind(x) == KIND_NUMBER; }

/* A program's literals are laid out like the heap's objects, and never move. */
#define FLOAT_LITERAL(name, number) \
    static const struct { Word size, mark; double value; } name UNUSED = {0, FLOAT, number}
#define BIG_LITERAL(name, sign, count, ...) \
    static const struct { Word size, mark, length; uint64_t limbs[count]; } name UNUSED = \
        {0, BIG, (sign) * (count), {__VA_ARGS__}}
#define STRING_LITERAL(name, count, text) \
    static const struct { Word size, mark, length; uint32_t codes[(count) + 1]; } name UNUSED = \
        {0, STRING, count, text}
