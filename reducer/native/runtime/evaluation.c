/* Evaluating thunks, finishing tail calls, and applying unknown functions. */

#include "system.h"

/* A function may return these, which look like thunks, for `finish` to act on. */
#define POSTPONED_CALL ((Word)THUNK_TAG)
#define POSTPONED_CHECK ((Word)THUNK_TAG + 8)
enum { FINISH_FRAME = 3 };

static struct {
    Word subject, otherwise, *arguments;
    int count;
    Place at;
} postponed = {.otherwise = NONE};
Place decided_at;

static Word give_last(STACK, const Word *others, Word last) {
    (void)others;
    return last;
}

static Word enter_busy(STACK, const Word *others, Word last) {
    (void)others, (void)last;
    stop(SELF_DEPENDENCY, 0, "a value depends on itself", NULL);
}

static Word enter_head(Word *sp, const Word *others, Word x) {
    Place at = (Place)small_value(others[0]);
    return peek(head(forced(sp, x), at));
}

static Word enter_tail(Word *sp, const Word *others, Word x) {
    Place at = (Place)small_value(others[0]);
    return peek(tail(forced(sp, x), at));
}

static Word enter_failing(Word *sp, const Word *others, Word message) {
    Place at = (Place)small_value(others[0]);
    fail_with(forced(sp, message), at);
}

const Rule evaluated = THUNK_RULE(give_last, 1), busy = THUNK_RULE(enter_busy, 1);
const Rule head_selector = THUNK_RULE(enter_head, 2);
const Rule tail_selector = THUNK_RULE(enter_tail, 2);
const Rule failing = THUNK_RULE(enter_failing, 2);
/* A thunk that has the same value as another, which is not known yet. */
static const Rule alias = THUNK_RULE(give_last, 1);

static Word new_thunk(const Rule *rule, Word last) {
    Word *cells = allocate(2);
    cells[0] = (Word)rule;
    cells[1] = last;
    return (Word)cells + THUNK_TAG;
}

INLINE void update(Word thunk, const Rule *rule, Word value) {
    Word *cells = thunk_cells(thunk);
    cells[0] = (Word)rule;
    cells[1] = value;
    if (UNLIKELY((uintptr_t)cells - (uintptr_t)regions[NURSERY].base >= region_span))
        *remembered_next++ = cells + 1;
}

Word new_knot(void) { return new_thunk(&busy, NONE); }

Word tie(Word knot, Word value) {
    update(knot, &evaluated, value);
    return value;
}

/* A busy thunk holds on to nothing, and to enter it again is an error. */
Word force_thunk(Word *sp, Word thunk) {
    Word *cells = thunk_cells(thunk);
    const Rule *rule = rule_of(cells);
    cells[0] = (Word)&busy;
    sp[0] = thunk;
    Word value = finished(sp + 1, rule->enter(sp + 1, cells + 2, cells[1]));
    update(sp[0], &evaluated, value);
    return value;
}

Word value_of(Word *sp, Word x) { return forced(sp, peek(x)); }

/* ---- Application. The function is a value, and the arguments are at `sp`. */

static Word inert_application(Word function, Word argument) {
    Word *cells = allocate(4);
    cells[0] = 0;
    cells[1] = INERT;
    cells[2] = function;
    cells[3] = argument;
    return OBJECT(cells);
}

/* A strict argument is evaluated even when there are too few to call the function. */
static Word partial_application(Word *sp, Word function, Word *arguments, Word count) {
    const Rule *rule = rule_of(object_cells(function));
    int held = rule->arity - (int)small_value(object_cells(function)[1]);
    sp[0] = function;
    for (int index = 0; index < count; index++)
        if (rule->strict[held + index] == '!') arguments[index] = forced(sp + 1, arguments[index]);
    Word *cells = allocate(2 + (size_t)(held + count));
    cells[0] = (Word)rule;
    cells[1] = INT(rule->arity - held - count);
    for (int index = 0; index < held; index++) cells[2 + index] = object_cells(sp[0])[2 + index];
    for (int index = 0; index < count; index++) cells[2 + held + index] = arguments[index];
    return OBJECT(cells);
}

/* The function as its stage, if that is complete with so many more arguments; else NONE. */
static Word staged(Word function, Word count) {
    const Word *old = object_cells(function);
    const Rule *stage = rule_of(old)->stage;
    Word held = rule_of(old)->arity - small_value(old[1]);
    if (!stage || held >= stage->arity || held + count < stage->arity) return NONE;
    Word *cells = allocate(2 + (size_t)held);
    cells[0] = (Word)stage;
    cells[1] = INT(stage->arity - held);
    for (Word index = 0; index < held; index++) cells[2 + index] = old[2 + index];
    return OBJECT(cells);
}

static Word apply_data(Word *sp, Word data, Word argument, Place at) {
    if (is_a(data, INERT)) return after_collecting(sp, inert_application(data, argument));
    if (!applied_list || !(is_pair(data) || data == NIL))
        fail(NOT_A_FUNCTION, at, NULL, "%v is given an argument, but it is not a function", data);
    sp[0] = data;
    argument = forced(sp + 1, argument);
    return op_index(sp, sp[0], argument, at ? at : applied_list);
}

static Word apply_to_stack(Word *sp, Place at, Word function, int count) {
    Word *next = sp, *top = sp + count;
    for (;;) {
        int taken = is_function(function) ? (int)small_value(object_cells(function)[1]) : 1;
        if (taken > top - next) {
            Word stage = staged(function, top - next);
            if (stage == NONE)
                return after_collecting(sp, partial_application(top, function, next, top - next));
            function = after_collecting(top, stage);
            continue;
        }
        /* The arguments that are taken leave the stack, or they would be kept alive. */
        Word last = next[taken - 1], *frame = next + taken == top ? sp : top, result;
        next[taken - 1] = NONE;
        if (is_function(function)) {
            const Word *cells = object_cells(function);
            int held = rule_of(cells)->arity - taken;
            for (int index = 0; index < held; index++) top[index] = cells[2 + index];
            for (int index = 0; index < taken - 1; index++) {
                top[held + index] = next[index];
                next[index] = NONE;
            }
            result = rule_of(cells)->enter(frame, top, last);
        } else {
            result = apply_data(frame, function, last, at ? at + (Place)(next - sp) : 0);
        }
        next += taken;
        if (next == top) return result;
        function = finished(top, result);
    }
}

#define COPY_ARGUMENTS(to) \
    va_list given; \
    va_start(given, count); \
    for (int index = 0; index < count; index++) (to)[index] = va_arg(given, Word); \
    va_end(given)

Word apply_to_one(Word *sp, Place at, Word function, Word x) {
    if (!is_function(function)) return apply_data(sp, function, peek(x), at);
    sp[0] = x;
    return apply_to_stack(sp, at, function, 1);
}

Word complete_with_two(Word *sp, Word function, Word x, Word y) {
    const Word *cells = object_cells(function);
    int held = rule_of(cells)->arity - 2;
    /* Volatile, lest so short a loop become a call of `memcpy`. */
    for (int index = 0; index < held; index++) ((volatile Word *)sp)[index] = cells[2 + index];
    sp[held] = x;
    return rule_of(cells)->enter(sp, sp, y);
}

Word apply(Word *sp, Place at, Word function, int count, ...) {
    COPY_ARGUMENTS(sp);
    return apply_to_stack(sp, at, function, count);
}

/* ---- Tail calls. Nothing runs between postponing and `finish`, so nothing is disturbed. */

Word postpone(Word *sp, Place at, Word function, int count, ...) {
    postponed.arguments = sp + FINISH_FRAME;
    COPY_ARGUMENTS(postponed.arguments);
    postponed.subject = function;
    postponed.count = count;
    postponed.at = at;
    return POSTPONED_CALL;
}

/* If a check is postponed already, it is the inner one, and this one is dropped. */
Word postpone_check(Word x, Word otherwise) {
    if (postponed.otherwise == NONE) postponed.otherwise = otherwise;
    if (x == POSTPONED_CALL || x == POSTPONED_CHECK) return x;
    postponed.subject = x;
    return POSTPONED_CHECK;
}

/* One thunk waits for each value, and any other that has that value points to it. */
static void share(Word *waiting, Word thunk) {
    if (*waiting) update(thunk, &alias, *waiting);
    else *waiting = thunk;
}

/* Takes step after step in constant space. A check whose operand is another check is dropped. */
Word finish(Word *sp, Word result) {
    Word *before_check = sp, *after_check = sp + 1, *otherwise = sp + 2, *top = sp + FINISH_FRAME;
    *before_check = *after_check = 0;
    *otherwise = NONE;
    for (;;) {
        if (postponed.otherwise != NONE) {
            if (*before_check) share(after_check, *before_check);
            *before_check = 0;
            *otherwise = postponed.otherwise;
            postponed.otherwise = NONE;
        }
        if (result == POSTPONED_CHECK) {
            result = postponed.subject;
        } else if (result == POSTPONED_CALL) {
            for (int index = 0; index < postponed.count; index++)
                top[index] = postponed.arguments[index];
            result = apply_to_stack(top, postponed.at, postponed.subject, postponed.count);
        } else if (is_thunk(result = peek(result))) {
            Word *cells = thunk_cells(result), last = cells[1];
            const Rule *rule = rule_of(cells);
            cells[0] = (Word)&busy;
            share(before_check, result);
            result = rule->enter(top, cells + 2, last);
        } else {
            if (*before_check) update(*before_check, &evaluated, result);
            if (*otherwise == NONE || is_truth(result)) break;
            if (is_atom_of(*otherwise, PLACE_SORT))
                not_truths(result, NONE, (Place)atom_value(*otherwise));
            result = *otherwise;
            *before_check = 0;
            *otherwise = NONE;
        }
    }
    if (*after_check) update(*after_check, &evaluated, result);
    return result;
}
