/* A copying collector with two generations (Cheney, 1970; Appel, 1989).

   Objects are born in the nursery. A minor collection moves those that live to the old space; a
   major one moves all that lives to the other old space. Only an updated thunk can point from old
   to young, and `update` remembers those. */

#include "system.h"

/* A test may set this to 0, to collect at every chance. */
#ifndef NURSERY_BYTES
#define NURSERY_BYTES (4 << 20)
#endif
enum { MOST_SELECTIONS = 100 };

Word *heap_next, *heap_limit;
static Region *old_space = &regions[OLD_BELOW];
static Word *old_next;
/* The bytes that the last major collection found alive. */
static size_t last_live;
/* The addresses that are being emptied. */
static uintptr_t condemned_base, condemned_bytes;

static Word *start_of(int region) { return (Word *)regions[region].base; }

static size_t bytes_in(const Region *region, const void *end) {
    return (size_t)((const char *)end - region->base);
}

static bool is_selector(const Word *cells) {
    return rule_of(cells) == &head_selector || rule_of(cells) == &tail_selector;
}

/* What a thunk for `HD x` or `TL x` would give, if x is a pair by now; else NONE. Without this,
   the thunk would keep the other half of the pair alive (Wadler, 1987). */
static Word selected(const Word *selector, int *fuel) {
    Word x = selector[1];
    while (is_thunk(x) && --*fuel > 0) {
        const Word *cells = thunk_cells(x);
        if (cells[0] == MOVED || rule_of(cells) == &evaluated) x = cells[1];
        else x = is_selector(cells) ? selected(cells, fuel) : NONE;
    }
    if (!is_pair(x) || --*fuel <= 0) return NONE;
    if (pair_cells(x)[0] == MOVED) x = pair_cells(x)[1];
    return pair_cells(x)[rule_of(selector) == &tail_selector];
}

static size_t words_in_object(const Word *cells) {
    if (is_atom_of(cells[0], SIZE_SORT)) return (size_t)atom_value(cells[0]);
    return cells[1] == INERT ? 4 : (size_t)(2 + rule_of(cells)->arity - small_value(cells[1]));
}

/* Moves what the slot points to, to `next`, and gives the new `next`. */
INLINE Word *move(Word *slot, Word *next) {
    int fuel = MOST_SELECTIONS;
    for (Word x = *slot;; *slot = x) {
        Word tag = x & 7, *cells = (Word *)(x - tag);
        if (is_small(x) || (uintptr_t)x - condemned_base >= condemned_bytes || tag == ATOM_TAG)
            return next;
        if (cells[0] == MOVED) {
            *slot = cells[1];
            return next;
        }
        size_t size = 2;
        if (tag == THUNK_TAG) {
            if (rule_of(cells) == &evaluated) {
                x = cells[1];
                continue;
            }
            if (is_selector(cells)) {
                int left = fuel;
                Word part = selected(cells, &left);
                fuel = left;
                if (part != NONE) {
                    x = part;
                    continue;
                }
            }
            if (rule_of(cells) == &busy) cells[1] = NONE;
            for (; size <= (size_t)rule_of(cells)->arity; size++) next[size] = cells[size];
        } else if (tag == OBJECT_TAG) {
            size = words_in_object(cells);
            memcpy(next + 2, cells + 2, (size - 2) * sizeof(Word));
        }
        next[0] = cells[0];
        next[1] = cells[1];
        cells[0] = MOVED;
        *slot = cells[1] = (Word)next + tag;
        return next + size;
    }
}

static OUT_OF_LINE void move_roots(Word *from, Word *to) {
    Word *next = old_next;
    for (; from < to; from++) next = move(from, next);
    old_next = next;
}

/* The address of a rule is even, so the scan passes over it as it does over an integer. */
static void move_all(Word *sp, bool is_major) {
    Word *scan = old_next;
    move_roots(start_of(WORD_STACK), sp);
    move_roots(start_of(HANDLES), handles_end);
    for (Constant *each = constants; each->rule; each++) move_roots(&each->value, &each->value + 1);
    for (Word **slot = (Word **)start_of(REMEMBERED); !is_major && slot < remembered_next; slot++)
        move_roots(*slot, *slot + 1);
    Word *next = old_next;
    while (scan < next) {
        if (is_atom_of(*scan, SIZE_SORT)) scan += atom_value(*scan);
        else next = move(scan++, next);
    }
    old_next = next;
}

static size_t nursery_bytes(void) {
    size_t usual = NURSERY_BYTES;
    return usual < memory_limit / 8 ? usual : memory_limit / 8;
}

/* Every collection reads all the roots, so deep recursion gets a larger nursery. */
static void empty_nursery(Word *sp) {
    size_t roots = bytes_in(&regions[WORD_STACK], sp) + bytes_in(&regions[HANDLES], handles_end);
    size_t bytes = nursery_bytes() + (roots > 4096 ? roots : 0);
    heap_next = start_of(NURSERY);
    heap_limit = heap_next + bytes / sizeof(Word);
    remembered_next = (Word **)start_of(REMEMBERED);
}

static void give_back_memory(Word *sp, Region *emptied) {
    char *frame = __builtin_frame_address(0);
    shrink(emptied, GRAIN);
    shrink(old_space, bytes_in(old_space, old_next));
    shrink(&regions[NURSERY], nursery_bytes());
    shrink(&regions[REMEMBERED], GRAIN);
    shrink(&regions[WORD_STACK], bytes_in(&regions[WORD_STACK], sp));
    shrink(&regions[C_STACK], region_span - bytes_in(&regions[C_STACK], frame) + FIRST_C_STACK);
}

static bool is_major_due(void) {
    size_t old = bytes_in(old_space, old_next);
    /* One dead thunk in the old space would drag the whole of a lazy list in after it. While
       little lives, it is cheaper to collect everything. */
    if (old < nursery_bytes() / 8) return true;
    if (old > memory_limit / 3) return old > last_live + last_live / 4;
    return old > 3 * last_live;
}

Word collect(Word *sp) {
    bool is_major = is_major_due();
    Region *emptied = old_space, *lowest = &regions[NURSERY];
    if (is_major) {
        old_space = &regions[emptied == &regions[OLD_BELOW] ? OLD_ABOVE : OLD_BELOW];
        old_next = (Word *)old_space->base;
        if (emptied < lowest) lowest = emptied;
    }
    condemned_base = (uintptr_t)lowest->base;
    condemned_bytes = is_major ? 2 * region_span : region_span;
    move_all(sp, is_major);
    if (is_major) last_live = bytes_in(old_space, old_next);
    if (is_major && memory_used > memory_limit / 4) give_back_memory(sp, emptied);
    empty_nursery(sp);
    return NONE;
}

static void start_heap(void) {
    old_next = (Word *)old_space->base;
    handles_end = start_of(HANDLES);
    empty_nursery(start_of(WORD_STACK));
}

/* An object that the collector does not look into. Its bytes start at its third word. */
static Word *allocate_bytes(Word mark, size_t bytes) {
    size_t words = 2 + (bytes + sizeof(Word) - 1) / sizeof(Word);
    if (words > GRAIN / sizeof(Word))
        extend(&regions[NURSERY], bytes_in(&regions[NURSERY], heap_next) + words * sizeof(Word));
    Word *cells = allocate(words);
    cells[0] = ATOM(SIZE_SORT, words);
    cells[1] = mark;
    return cells;
}

/* The last thing that a primitive does, since all else that it holds is lost. */
INLINE Word after_collecting(Word *sp, Word result) {
    if (LIKELY(heap_next <= heap_limit)) return result;
    sp[0] = result;
    collect(sp + 1);
    return sp[0];
}
