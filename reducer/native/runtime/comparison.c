/* Order, equality, and the primitives that walk lists. */

#include "system.h"

static int compare_texts(Word x, Word y) {
    Codes left, right;
    if (!codes_of(x, &left) || !codes_of(y, &right)) return UNORDERED;
    for (Word index = 0; index < left.length && index < right.length; index++)
        if (left.codes[index] != right.codes[index])
            return left.codes[index] < right.codes[index] ? BELOW : ABOVE;
    return (left.length > right.length) - (left.length < right.length);
}

int compare(Word x, Word y, Place at) {
    if (is_character(x) && is_character(y)) return (x > y) - (x < y);
    if (is_a(x, FLOAT) && is_a(y, FLOAT) && float_value(x) < float_value(y)) return BELOW;
    if (is_a(x, FLOAT) && is_a(y, FLOAT) && float_value(x) > float_value(y)) return ABOVE;
    if (is_number(x) && is_number(y)) return compare_numbers(x, y);
    if (is_a(x, STRING) && is_a(y, STRING)) return compare_texts(x, y);
    const char *texts = is_character(x) ? "two characters" : "two strings";
    reject(at, is_character(x) || is_a(x, STRING) ? texts : "two numbers", x, y);
}

/* At least one of them is neither a pair nor a function. */
bool same_scalar(Word x, Word y) {
    if (is_a(x, STRING)) return plainly_equal(x, y) == TRUE;
    return is_number(x) && is_number(y) ? compare_numbers(x, y) == SAME : x == y;
}

/* Lists are compared a cell at a time, so no further than they must be. The tails wait on the
   stack, two by two. */
Word op_eq(Word *sp, Word x, Word y, Place at) {
    for (Word *top = sp;;) {
        if (is_pair(x) && is_pair(y)) {
            *top++ = pair_cells(y)[1];
            *top++ = pair_cells(x)[1];
            *top++ = pair_cells(y)[0];
            *top++ = pair_cells(x)[0];
        } else if (is_function(x) && is_function(y)) {
            stop(RUN_ERROR, at, "functions cannot be compared", NULL);
        } else if (!is_equal_to(x, y)) {
            return FALSE;
        }
        if (top == sp) return TRUE;
        top[-1] = forced(top, top[-1]);
        y = forced(top, top[-2]);
        x = top[-1];
        top -= 2;
    }
}

/* Counts from 1. The item may be a thunk. */
Word op_index(Word *sp, Word list, Word position, Place at) {
    for (; is_small(position) && position > 0 && is_pair(list); position -= INT(1)) {
        if (position == INT(1)) return peek(pair_cells(list)[0]);
        list = forced(sp, peek(pair_cells(list)[1]));
    }
    Word number = as_whole(position);
    bool is_index = number != NONE && sign_of(number) > 0;
    for (Word left = is_small(number) ? small_value(number) : INTPTR_MAX;; left--) {
        if (list != NIL && !is_pair(list))
            fail(RUN_ERROR, at, NULL, "no such index: the list ends in %v", list);
        if (!is_index)
            fail(RUN_ERROR, at, "an index is a whole number, from 1",
                 "a list is applied to %v, which is no index", position);
        if (list == NIL) stop(RUN_ERROR, at, "no such index: the list is too short", NULL);
        if (left == 1) return peek(pair_cells(list)[0]);
        list = forced(sp, peek(pair_cells(list)[1]));
    }
}
