/* What compiled code is made of. Each common case is here, in line; the rest are calls.

   The collector moves objects, and it sees only the stack of words. So whatever may collect is
   given `KEEP2(a, b)`: the variables that are needed afterwards. They are saved at `sp` and read
   back, and the callee's stack starts at `top`. A common case that calls nothing saves nothing. */

#include "words.h"

/* A program may well recurse or loop without end, or compare a value with itself. */
#if defined __clang__ || __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#endif
#pragma GCC diagnostic ignored "-Wreturn-type"
#pragma GCC diagnostic ignored "-Wtautological-compare"

#define KEEP0() 0, (void)0, (void)0
#define SAVING(call, count, save, restore) \
    ({ save; Word *top = sp + count; Word result = call; restore; result; })

/* ---- Allocation never collects, and may run past the limit. `MAKE_ROOM` comes before it. */

extern Word *heap_next, *heap_limit;
Word collect(Word *sp) COLD;

#define MAKE_ROOM(keep) if (UNLIKELY(heap_next > heap_limit)) (void)SAVING(collect(top), keep)

INLINE Word *allocate(size_t words) {
    Word *cells = heap_next;
    heap_next = cells + words;
    return cells;
}

INLINE Word cons(Word head, Word tail) {
    Word *cells = allocate(2);
    cells[0] = head;
    cells[1] = tail;
    return PAIR(cells);
}

INLINE Word boxed(double value) {
    Word *cells = allocate(3);
    cells[0] = ATOM(SIZE_SORT, 3);
    cells[1] = FLOAT;
    __builtin_memcpy(cells + 2, &value, sizeof value);
    return OBJECT(cells);
}

/* ---- Thunks. A function may return one, or a postponed call, for its caller to finish. */

Word force_thunk(Word *sp, Word thunk);
Word value_of(Word *sp, Word x);
Word finish(Word *sp, Word result);
/* A value that is defined by itself is a thunk until it is known. */
Word new_knot(void);
Word tie(Word knot, Word value);

#define is_evaluated(thunk) (rule_of(thunk_cells(thunk)) == &evaluated)
INLINE Word peek(Word x) { return is_thunk(x) && is_evaluated(x) ? thunk_cells(x)[1] : x; }
INLINE Word finished(Word *sp, Word x) { return UNLIKELY(is_thunk(x)) ? finish(sp, x) : x; }
INLINE Word forced(Word *sp, Word x) { return is_thunk(x) ? force_thunk(sp, x) : x; }

/* A compiler that saw through an endless recursion might make it a loop, which meets no limit. */
INLINE Word unforeseen(Word x) {
    __asm__ volatile("" : "+r"(x));
    return x;
}

#define CALL(call, keep) SAVING(unforeseen(call), keep)
#define FINISH(call, keep) SAVING(finished(top, unforeseen(call)), keep)
#define FORCE(x, ...) \
    (LIKELY(!is_thunk(x)) ? x : is_evaluated(x) ? thunk_cells(x)[1] \
                                        : SAVING(force_thunk(top, x), __VA_ARGS__))
/* The same, in less code, for a function that runs only once. */
#define FORCE_ONCE(x, keep) SAVING(value_of(top, x), keep)
/* The same, for an operand of arithmetic. One test then serves for both. */
#define FORCE_NUMBER(x, keep) (LIKELY(is_small(x)) ? x : FORCE(x, keep))

INLINE Word select_later(const Rule *selector, Word x, Place at) {
    Word *cells = allocate(3);
    cells[0] = (Word)selector;
    cells[1] = x;
    cells[2] = INT(at);
    return (Word)cells + THUNK_TAG;
}

/* A definition with no parameters. Where all its uses can be counted, the last lets go of it. */
typedef struct { const Rule *rule; Word uses, value; } Constant;

INLINE Word use_up(Constant *constant) {
    Word value = constant->value;
    if (!--constant->uses) constant->value = NONE;
    return value;
}

/* ---- Calls of unknown functions. Argument i is given at the place `at + i`. */

Word apply_to_one(Word *sp, Place at, Word function, Word x);
Word complete_with_two(Word *sp, Word function, Word x, Word y);
Word apply(Word *sp, Place at, Word function, int count, ...);
Word postpone(Word *sp, Place at, Word function, int count, ...) COLD;

INLINE Word apply1(Word *sp, Place at, Word function, Word x) {
    if (UNLIKELY(!is_a(function, INT(1)))) return apply_to_one(sp, at, function, x);
    return rule_of(object_cells(function))->enter(sp, object_cells(function) + 2, x);
}

INLINE Word apply2(Word *sp, Place at, Word function, Word x, Word y) {
    if (UNLIKELY(!is_a(function, INT(2)))) return apply(sp, at, function, 2, x, y);
    if (rule_of(object_cells(function))->arity != 2) return complete_with_two(sp, function, x, y);
    sp[0] = x;
    return rule_of(object_cells(function))->enter(sp, sp, y);
}

/* Whether argument `index` would be evaluated at once, so that it needs no thunk. */
INLINE bool wants_value(Word function, int index) {
    if (!is_function(function)) return false;
    Word missing = small_value(object_cells(function)[1]);
    return index < missing && missing <= rule_of(object_cells(function))->eager;
}

/* C promises no tail calls. So one that could be part of a loop takes a word of the stack, and
   every 32nd word it is postponed instead: that unwinds C's stack as far as `finish`. */
INLINE bool may_nest(Word *sp) { return LIKELY((Word)sp & 31 * sizeof(Word)); }
INLINE Word *nested(Word *sp) { *sp = NONE; return sp + 1; }

/* `x` must turn out a truth value; if not, the result is `otherwise`, or an error at that place. */
Word postpone_check(Word x, Word otherwise);
INLINE Word checked(Word x, Word otherwise) {
    return is_truth(x) ? x : postpone_check(x, otherwise);
}

/* ---- Primitives. Each `op_` function is a whole definition, and may collect. */

typedef Word Unary(Word *sp, Word x, Place at);
typedef Word Binary(Word *sp, Word x, Word y, Place at);
Binary op_add, op_sub, op_mul, op_div, op_mod, op_power, op_ratio, op_real_power;
Unary op_neg, op_floor, op_sqrt, op_exp, op_log, op_sin, op_cos, op_arctan;
Binary op_eq, op_index, op_join, op_character, op_chars;
Unary op_read, op_code, op_decode, op_input;
_Noreturn void fail_with(Word message, Place at) COLD;
_Noreturn void not_a_pair(Word x, Place at) COLD;
_Noreturn void not_truths(Word x, Word y, Place at) COLD;

/* These take two small integers, and say whether the result is one. */
INLINE bool words_add(Word x, Word y, Word *z) { return LIKELY(!__builtin_add_overflow(x, y, z)); }
INLINE bool words_sub(Word x, Word y, Word *z) { return LIKELY(!__builtin_sub_overflow(x, y, z)); }
INLINE bool words_mul(Word x, Word y, Word *z) {
    return LIKELY(!__builtin_mul_overflow(small_value(x), y, z));
}
/* Processors divide half words faster, and compilers do better still with a constant. */
INLINE bool are_narrow(Word x, Word y) { return !__builtin_constant_p(y) && !((x | y) >> 32); }
INLINE bool words_div(Word x, Word y, Word *z) {
    if (UNLIKELY(y <= 0)) return false;
    *z = INT(are_narrow(x, y) ? (uint32_t)x / (uint32_t)y : x / y);
    return true;
}
INLINE bool words_mod(Word x, Word y, Word *z) {
    if (UNLIKELY(y <= 0)) return false;
    *z = are_narrow(x, y) ? (uint32_t)x % (uint32_t)y : x % y;
    return true;
}
#define IS_QUICK(op, x, y, z) (LIKELY(are_small(x, y)) && words_##op(x, y, z))

/* A call of a cold function is laid out away from the common case. */
static COLD OUT_OF_LINE UNUSED
Word seldom(Word *sp, Word x, Word y, Place at, Binary *op) { return op(sp, x, y, at); }

#define ARITHMETIC(op, x, y, at, keep) ({ \
    Word number; \
    if (!IS_QUICK(op, x, y, &number)) number = SAVING(seldom(top, x, y, at, op_##op), keep); \
    else if (!is_small(number)) __builtin_unreachable(); \
    number; })

enum { BELOW = -1, SAME, ABOVE, UNORDERED };
int compare(Word x, Word y, Place at);
bool same_scalar(Word x, Word y);

INLINE bool is_lt(Word x, Word y, Place at) {
    return LIKELY(are_small(x, y)) ? x < y : compare(x, y, at) == BELOW;
}
INLINE bool is_le(Word x, Word y, Place at) {
    return LIKELY(are_small(x, y)) ? x <= y : compare(x, y, at) <= SAME;
}
INLINE bool is_gt(Word x, Word y, Place at) {
    return LIKELY(are_small(x, y)) ? x > y : compare(x, y, at) == ABOVE;
}
INLINE bool is_ge(Word x, Word y, Place at) {
    return LIKELY(are_small(x, y)) ? x >= y : (unsigned)compare(x, y, at) <= ABOVE;
}
/* NONE, if it takes `op_eq` to tell. */
static OUT_OF_LINE UNUSED Word plainly_equal(Word x, Word y) {
    if (!is_a(x, STRING) || !is_a(y, STRING))
        return is_pair(x) || is_object(x) || is_object(y) ? NONE : truth(x == y);
    /* A literal's size is 0, and no two literals are alike. */
    if (x == y || !(object_cells(x)[0] | object_cells(y)[0])) return truth(x == y);
    if (string_length(x) != string_length(y)) return FALSE;
    for (Word index = 0; index < string_length(x); index++)
        if (string_codes(x)[index] != string_codes(y)[index]) return FALSE;
    return TRUE;
}
INLINE bool is_same(Word x, Word y) { return x == y; }
INLINE bool is_equal_to(Word x, Word scalar) {
    if (is_string(scalar)) return plainly_equal(x, scalar) == TRUE;
    return is_object(x) || is_object(scalar) ? same_scalar(x, scalar) : x == scalar;
}
#define EQUAL(x, y, at, keep) (LIKELY(are_small(x, y)) ? truth(is_same(x, y)) : ({ \
    Word answer = plainly_equal(x, y); \
    LIKELY(answer != NONE) ? answer : SAVING(op_eq(top, x, y, at), keep); }))

INLINE bool is_true(Word x, Place at) {
    if (UNLIKELY(!is_truth(x))) not_truths(x, NONE, at);
    return x == TRUE;
}
INLINE Word count_true(Word x, Word y, Place at) {
    if (UNLIKELY(!is_truth(x) || !is_truth(y))) not_truths(x, y, at);
    return (x == TRUE) + (y == TRUE);
}

/* The innermost strict AND or OR that its left operand has decided, for an error to mention. */
extern Place decided_at;
INLINE Word begin_right(bool is_decided, Place at) {
    Word outer = INT(decided_at);
    if (is_decided) decided_at = at;
    return outer;
}
INLINE void end_right(Word outer) { decided_at = (Place)small_value(outer); }

INLINE Word head(Word x, Place at) {
    if (UNLIKELY(!is_pair(x))) not_a_pair(x, at);
    return pair_cells(x)[0];
}
INLINE Word tail(Word x, Place at) {
    if (UNLIKELY(!is_pair(x))) not_a_pair(x, at);
    return pair_cells(x)[1];
}
INLINE Word head_later(Word x, Place at) {
    return LIKELY(is_pair(x)) ? pair_cells(x)[0] : select_later(&head_selector, x, at);
}
INLINE Word tail_later(Word x, Place at) {
    return LIKELY(is_pair(x)) ? pair_cells(x)[1] : select_later(&tail_selector, x, at);
}

/* ---- Guesses: what is cheaper than its thunk, and cannot fail, is done at once. Else NONE. */

#define GUESS(op, x, y) ({ Word number; IS_QUICK(op, x, y, &number) ? number : NONE; })
#define GUESS_WHETHER(test, x, y) (are_small(x, y) ? truth(test) : NONE)
INLINE Word guess(Word x) { x = peek(x); return is_thunk(x) ? NONE : x; }
INLINE Word guess_part(Word x, int which) {
    return is_pair(x) ? guess(pair_cells(x)[which]) : NONE;
}
INLINE Word guess_if(Word test, Word yes, Word no) {
    return test == TRUE ? yes : test == FALSE ? no : NONE;
}
INLINE Word guess_after(Word needed, Word x) { return needed == NONE ? NONE : x; }
INLINE Word guess_kind(Word x) { return x == NONE ? NONE : INT(kind(x)); }
INLINE Word guess_equal(Word x, Word scalar) {
    return x == NONE ? NONE : truth(is_equal_to(x, scalar));
}

INLINE double real(Word x) {
    if (is_a(x, FLOAT)) return float_value(x);
    return is_small(x) ? (double)small_value(x) : __builtin_nan("");
}
/* Two integers are not to be worked on as floats. */
INLINE double real_beside(Word x, Word y) { return are_small(x, y) ? __builtin_nan("") : real(y); }
/* Dividing by an infinity would hide it. */
INLINE double divisor(double x) { return __builtin_isfinite(x) ? x : __builtin_nan(""); }
INLINE Word guess_float(double x) { return __builtin_isfinite(x) ? boxed(x) : NONE; }

/* ---- The laps of a loop that only calculate. One that cannot be finished is left. */

#define LAP(op, x, y) ({ Word lap; if (!words_##op(x, y, &lap)) goto lapped; lap; })
#define LAP_FINITE(x) ({ double lap = x; if (!__builtin_isfinite(lap)) goto lapped; lap; })

/* ---- A recursion on integers alone has a second version. It gives NONE if one is not small. */

#define ON_WORDS(op, x, y) ({ Word number; if (!words_##op(x, y, &number)) return NONE; number; })
#define OR_GIVE_UP(call) \
    ({ Word result = unforeseen(call); if (UNLIKELY(result == NONE)) return NONE; result; })
#define TRY_SMALL(arguments, call) do { \
    static bool has_given_up; \
    if (has_given_up || !is_small(arguments)) break; \
    Word result = call; \
    if (LIKELY(result != NONE)) return result; \
    has_given_up = true; \
} while (0)
