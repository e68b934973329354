# A fused rule's frame: its registers, from `fp` up, with its continuation at `fp[-1]`.

from sasl_ski.reducer.kernel.words cimport *

cdef inline Word second(Instruction* pc, Word* fp) noexcept nogil:
    return (fp[pc.second] & pc.mask) | pc.constant

cdef inline Word* suspend(Instruction* pc, Word* fp) noexcept nogil:
    # Makes the instruction a continuation, and gives the new top of the stack.
    fp += pc.top
    fp[0] = continuation_word(pc)
    return fp + 1

cdef inline Instruction* entry(State* state, Head* head, bint direct, Word* fp, int64_t fuel) noexcept nogil:
    # Every loop passes through a rule's entry, so this is where the machine stops for service.
    if unlikely(fuel <= 0 or fp >= state.stack_end):
        return head.code
    return head.direct if direct else head.code + 1

cdef inline bint takes(Word word, int count) noexcept nogil:
    # Whether it is a fused rule of that many arguments.
    return is_head(word) and head_of(word).takes == count

cdef inline Word spine_head(Word node, int* held) noexcept nogil:
    # What is applied, and to how many arguments. It gives up on more than a rule can take.
    held[0] = 0
    while is_application(node) and held[0] < MAX_REGISTERS:
        node = cell(node).left
        held[0] += 1
    return node

cdef inline void unpack(Word node, Word* fp, Py_ssize_t held) noexcept nogil:
    # Copies the arguments on the node's spine to the first registers.
    while held > 0:
        held -= 1
        fp[held] = cell(node).right
        node = cell(node).left

cdef inline Head* load_redex(Word node, Word* fp) noexcept nogil:
    # If the thunk is a fused rule's redex, gives the rule, with its arguments in the registers.
    cdef Word fun = cell(node).left
    cdef int held
    if not is_application(fun):
        fp[0] = cell(node).right
        return head_of(fun) if likely(takes(fun, 1)) else NULL
    if likely(takes(cell(fun).left, 2)):
        fp[0], fp[1] = cell(fun).right, cell(node).right
        return head_of(cell(fun).left)
    fun = spine_head(node, &held)
    if not takes(fun, held):
        return NULL
    unpack(node, fp, held)
    return head_of(fun)

cdef inline Head* load_call(Word function, Word* args, int count, Word* fp) noexcept nogil:
    # The same for a function and the arguments that complete it, which may lie in the registers.
    cdef int held
    cdef Word fun
    if likely(count == 1 and is_application(function)):
        fun = cell(function).left
        if likely(takes(fun, 2) and head_of(fun).whole == head_of(fun) and not is_thunk(function)):
            fp[1] = args[0]
            fp[0] = cell(function).right
            return head_of(fun)
    if is_thunk(function):
        return NULL
    fun = spine_head(function, &held)
    if not is_head(fun) or head_of(fun).takes < 0 or head_of(fun).whole.takes != held + count:
        return NULL
    slide(args, fp + held, count)
    unpack(function, fp, held)
    return head_of(fun).whole

cdef inline void slide(Word* source, Word* target, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t index
    if likely(count == 1):
        target[0] = source[0]
    elif target < source:
        for index in range(count):
            target[index] = source[index]
    elif target > source:
        for index in range(count - 1, -1, -1):
            target[index] = source[index]
