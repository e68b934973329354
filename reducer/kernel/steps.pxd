# The common steps other than S, B and C, on simple operands. `spine` has them in line.

from sasl_ski.reducer.kernel.routing cimport *
from sasl_ski.reducer.kernel.words cimport *

cdef inline bint take_simple_step(State* state, Registers* m, Head* head) noexcept nogil:
    # Takes the head's step, or starts on an operand that it needs. False if it can do neither.
    cdef Action action = head.action
    if likely(action >= DO_K):
        return likely(is_application(m.sp[-2])) and take_binary_step(state, m, head)
    if action == DO_COND:
        if unlikely(not is_application(m.sp[-2] | m.sp[-3])):
            return False
        return waits(state, m, head, 3, 0) or give(m, head, 3, chosen(m.sp))
    if action == DO_I:  # I a = a
        return give(m, head, 1, argument(m.sp, 0))
    if action == DO_HD:
        return waits(state, m, head, 1, 0) or give(m, head, 1, quick_head(argument(m.sp, 0)))
    if action == DO_TL:
        return waits(state, m, head, 1, 0) or give(m, head, 1, quick_tail(argument(m.sp, 0)))
    if action == DO_KIND:
        return waits(state, m, head, 1, 0) or give(m, head, 1, quick_kind(argument(m.sp, 0)))
    return False

cdef inline Word chosen(Word* sp) noexcept nogil:
    # COND TRUE b c = b, and COND FALSE b c = c
    cdef Word test = argument(sp, 0)
    return argument(sp, 1) if test == TRUE else argument(sp, 2) if test == FALSE else 0

cdef inline bint take_binary_step(State* state, Registers* m, Head* head) noexcept nogil:
    cdef Action action = head.action
    cdef Word a = argument(m.sp, 0), b = argument(m.sp, 1)
    if action == DO_STRICT:  # STRICT a !b = a b
        return waits(state, m, head, 2, 1) or rebuild(m, head, 2, a, argument(m.sp, 1))
    if not a & b & 1:
        if action >= DO_Y:
            return False
        if head.evaluates & 1 and waits(state, m, head, 2, 0):
            return True
        if head.evaluates & 2 and waits(state, m, head, 2, 1):
            return True
        a, b = argument(m.sp, 0), argument(m.sp, 1)

    if action == DO_ADD:
        return give(m, head, 2, small_sum(a, b))
    elif action == DO_SUB:
        return give(m, head, 2, small_difference(a, b))
    elif action == DO_MUL:
        return give(m, head, 2, small_product(a, b))
    elif action == DO_DIV:
        return give(m, head, 2, small_quotient(a, b))
    elif action == DO_MOD:
        return give(m, head, 2, small_remainder(a, b))
    elif action == DO_ORDER:
        return give(m, head, 2, quick_order(a, b, head.outcomes))
    elif action == DO_EQUAL:
        return give(m, head, 2, quick_equality(a, b, head.outcomes))
    elif action == DO_AND:
        return give(m, head, 2, b if a == TRUE else a if a == FALSE else 0)
    elif action == DO_OR:
        return give(m, head, 2, a if a == TRUE else b if a == FALSE else 0)
    elif action == DO_K:  # K a b = a
        return give(m, head, 2, a)
    elif action == DO_CONS:
        m.hp += 1
        return give(m, head, 2, fill(m.hp - 1, a, b) | PAIR_TAG)
    return False

cdef inline bint waits(State* state, Registers* m, Head* head, Py_ssize_t present, Py_ssize_t position) noexcept nogil:
    # If the operand is not evaluated, starts on it, above a frame that comes back to the head.
    cdef Word thunk = operand(on_spine(m.sp, position))
    if not is_thunk(thunk):
        return False
    on_spine(m.sp, present - 1).left = WAITING
    m.sp[0] = head_word(head)
    m.sp[1] = place(present, position)
    m.sp[2] = continuation_word(state.operand)
    m.node, m.sp = thunk, m.sp + 3
    return True

cdef inline void come_back(Registers* m) noexcept nogil:
    # An operand has its value: goes back to the redex that was waiting for it.
    m.sp -= 3
    # Telling the usual cases apart lets the processor run ahead of reading the frame.
    if m.sp[1] == place(2, 0):
        restore(m, 2, 0)
    elif m.sp[1] == place(2, 1):
        restore(m, 2, 1)
    elif m.sp[1] == place(3, 0):
        restore(m, 3, 0)
    else:
        restore(m, m.sp[1] >> 32, <uint32_t>m.sp[1] >> 1)

cdef inline Word place(Py_ssize_t present, Py_ssize_t position) noexcept nogil:
    return <Word>present << 32 | small(position)

cdef inline void restore(Registers* m, Py_ssize_t present, Py_ssize_t position) noexcept nogil:
    on_spine(m.sp, present - 1).left = m.sp[1 - present] if present > 1 else m.sp[0]
    on_spine(m.sp, position).right = m.node
    m.node = m.sp[0]

cdef inline bint give(Registers* m, Head* head, Py_ssize_t arity, Word result) noexcept nogil:
    # Ends a step by pointing the redex at its result. False, with nothing done, if that is 0.
    if unlikely(result == 0):
        return False
    head.uses += 1
    m.node, m.fuel = follow(result), m.fuel - 1
    if unlikely(m.node == m.sp[-arity]):
        m.node = WAITING
    else:
        fill(on_spine(m.sp, arity - 1), INDIRECTION, m.node)
        m.sp -= arity
    return True

cdef inline bint rebuild(Registers* m, Head* head, Py_ssize_t arity, Word left, Word right) noexcept nogil:
    # Ends a step by overwriting the redex with an application.
    head.uses += 1
    fill(on_spine(m.sp, arity - 1), left, right)
    m.node, m.sp, m.fuel = left, m.sp - (arity - 1), m.fuel - 1
    return True
