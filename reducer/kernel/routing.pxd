# Unwinding, and the steps S, B and C. They are four steps in five and evaluate nothing, so they have
# a loop of their own. It is written here so that `spine` has it in line, on its own registers.

from sasl_ski.reducer.kernel.words cimport *

cdef struct Registers:
    Word node
    Word* sp
    Cell* hp
    int64_t fuel
    # While unwinding: the application on top of the stack, and its argument.
    Cell* top
    Word x

ctypedef Registers* RegistersRef

cdef inline Cell* on_spine(Word* sp, Py_ssize_t position) noexcept nogil:
    # The application that holds the argument. On the stack, its word has no tag.
    return thunk_cell(sp[-1 - position])

cdef inline Word argument(Word* sp, Py_ssize_t position) noexcept nogil:
    return on_spine(sp, position).right

cdef inline bint unwind(State* state, Registers* m) noexcept nogil:
    # `node` is applied. Goes on until it is a head or a value. False if the stack fills first.
    cdef Word fun, a
    pop(m, 0)
    while True:
        if is_thunk(m.node):
            if unlikely(m.sp >= state.stack_end):
                return False
            # Arguments that are at hand need not go on the stack.
            fun = thunk_cell(m.node).left
            if is_thunk(fun) and is_router(thunk_cell(fun).left) and has_room(state, m):
                route(state, m, thunk_cell(fun).left, thunk_cell(fun).right, thunk_cell(m.node).right)
            elif is_router(fun) and is_application(m.sp[-2]) and has_room(state, m):
                route(state, m, fun, thunk_cell(m.node).right, pop(m, 1))
            elif unlikely(fun == INDIRECTION):
                m.node = m.top.left = follow(m.node)
            else:
                push(m)
        elif is_router(m.node) and is_application(m.sp[-2] | m.sp[-3]) and has_room(state, m):
            a = pop(m, 2)
            route(state, m, m.node, a, argument(m.sp, -1))
        elif likely(is_head(m.node)) or not is_application(m.node):
            return True
        else:
            m.node -= EVALUATED

cdef inline void push(Registers* m) noexcept nogil:
    m.sp[0], m.top = m.node, thunk_cell(m.node)
    m.sp, m.node, m.x = m.sp + 1, m.top.left, m.top.right

cdef inline Word pop(Registers* m, Py_ssize_t count) noexcept nogil:
    # Gives the argument that was on top.
    cdef Word x = m.x
    m.sp -= count
    m.top = on_spine(m.sp, 0)
    m.x = m.top.right
    return x

cdef inline bint has_room(State* state, Registers* m) noexcept nogil:
    return likely(m.fuel > 0) and likely(m.hp < state.heap_end)

cdef inline void route(State* state, Registers* m, Word rule, Word a, Word b) noexcept nogil:
    # Overwrites the redex on top of the stack, and leaves `a` applied to its arguments.
    m.node, m.fuel = a, m.fuel - 1
    if rule == state.b:    # B a b x = a (b x)
        state.b_uses += 1
        m.x = fill(m.hp, b, m.x)
        fill(m.top, a, m.x)
        m.hp += 1
    elif rule == state.c:  # C a b x = a x b
        state.c_uses += 1
        m.sp[0] = fill(m.hp, a, m.x)
        fill(m.top, cell_word(m.hp), b)
        m.top, m.sp, m.hp = m.hp, m.sp + 1, m.hp + 1
    else:                  # S a b x = a x (b x)
        state.s_uses += 1
        m.sp[0] = fill(m.hp, a, m.x)
        fill(m.top, cell_word(m.hp), fill(m.hp + 1, b, m.x))
        m.top, m.sp, m.hp = m.hp, m.sp + 1, m.hp + 2
