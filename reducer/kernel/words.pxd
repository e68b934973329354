# The kernel's data: how a word is tagged, and the records that the loops share.
#
#   ...nnn1   a small integer n; on the stack, the address of a continuation
#   ...0000   an application that may be a redex
#   ...1000   an application known to be a value, such as `K 1`
#   ...0010   a list cell
#   ...1010   a float's cell: each half of its bits is in a word that looks like an integer
#   ...0100   a head: a combinator or a primitive
#   ...1100   the head of S, B or C
#   ...0110   NIL, FALSE, TRUE, a mark that the machine puts in a cell, or a character
#   ...1110   the number of a box: a big integer, a string or an inert constant

from libc.stdint cimport int64_t, intptr_t, uint32_t, uint64_t
from libc.string cimport memcpy
from sasl_ski.reducer.kernel.portable cimport Limb, add_overflows, mul_overflows, sub_overflows

# 64 bits on every target, so that a program means the same where addresses are narrower.
ctypedef int64_t Word

cdef enum:
    EVALUATED = 8
    NIL = 0x06
    FALSE = 0x16
    TRUE = 0x26
    # Marks, which stand in a cell's left word.
    INDIRECTION = 0x36  # reduced: the right word is the result
    WAITING = 0x46      # under evaluation: to meet it again is to depend on oneself
    MOVED = 0x56        # copied by the collector: the right word is the copy
    FIRST_CHARACTER = 0x106
    # What one step may use past the end of the heap (in cells) or of the stack (in words).
    SLACK = 256
    MAX_REGISTERS = 64
    PAIR_TAG = 2
    REAL_TAG = 10
    PINNED = 2
    # A longer integer is left to Python, whose methods are better for it.
    MOST_BITS_IN_LIMBS = 16384

cdef struct Cell:
    Word left
    Word right

cdef enum Action:
    DO_ROUTE     # S, B or C, which are `routing`'s. `steps` has the next line, and the binary ones after it.
    DO_I, DO_HD, DO_TL, DO_KIND, DO_COND
    DO_K, DO_CONS, DO_STRICT, DO_AND, DO_OR, DO_ADD, DO_SUB, DO_MUL, DO_DIV, DO_MOD, DO_ORDER, DO_EQUAL
    DO_Y, DO_LOGIC
    DO_CHECK     # one of `operators.CHECKS`
    DO_INDEX, DO_CHARS
    # These are all `scalars`'.
    DO_RATIO, DO_POWER, DO_NEG, DO_FLOOR, DO_SQRT, DO_EXP, DO_LOG, DO_SIN, DO_COS, DO_ARCTAN
    DO_CODE, DO_DECODE
    DO_SHARED    # a primitive with no fast path
    DO_TEMPLATE  # any other rule: build its right-hand side from a template
    DO_FUSED     # a rule made of many, which `fused` runs

# A template is its rule's body in postfix, as pairs of one of these and an operand.
cdef enum Piece:
    PUSH_ARGUMENT, PUSH_WORD, PUSH_GLOBAL, JOIN, FINISH

# `fusion.instructions` says what each of these does. The last four are the machine's own.
cdef enum Opcode:
    MOVE, GLOBAL, BUILD, PREFIX, EVALUATE
    ADD, SUB, MUL, DIV, MOD, ORDER, EQUAL, LOGIC, HEAD, TAIL, KIND, PRIMITIVE
    REMAINDER, BRANCH, ORDER_BRANCH, EQUAL_BRANCH, JUMP
    CALL, TAIL_CALL, APPLY, TAIL_APPLY, RETURN, RETURN_PAIR, GUARD, PAUSE, COUNT
    DETOUR, UPDATE, CHECKED, LEAVE

# Why a loop stopped.
cdef enum Exit:
    DONE
    UNWIND          # `spine` should go on with the node
    ENTER           # `fused` should reduce the node, which is a fused rule's redex
    RESUME          # `fused` should hand the node to the continuation on the stack
    SERVICE         # out of fuel, heap or stack; then UNWIND
    PAUSED          # the same; then RESUME
    HOT             # the node is a rule worth fusing; then RESUME
    SLOW_PRIMITIVE  # the node is a primitive whose operands need its shared definition
    NOT_A_FUNCTION
    SELF_DEPENDENT

cdef struct Head:
    Action action
    int arity
    int strict_count
    int takes         # a fused rule's arity; otherwise -1
    int outcomes      # the results of a comparison or a logical operator, a bit for each case
    int* strict       # positions of the operands to evaluate first
    int evaluates     # a bit for each of the first two of those
    int64_t uses
    int index         # of the Rule or Prim that this stands for
    int room          # the most cells, and stack words, that the template needs
    Word* template
    Head* equality    # for `==` and `!=`, the `==` that compares the items of lists
    Instruction* code     # a fused rule: a PAUSE, then its entry
    Instruction* direct   # its entry for a caller that has evaluated the strict arguments
    Head* whole       # its rule for all the arguments at once, where this one takes fewer
    int64_t hot_at
    # A definition's graph, and the heads that a rule's body names. The collector follows these
    # only from heads that it reaches, so a name does not keep a whole endless list alive.
    Word value
    Head** mentions
    int64_t epoch
    Head* next_reached

cdef struct Instruction:
    Opcode op
    int target
    int first
    # The second operand is `(frame[second] & mask) | constant`: a register or a constant.
    int second
    Word mask
    Word constant
    Head* head
    Instruction* jump
    int count
    int outcomes      # as in its head; otherwise the instruction's `tag`
    bint lazy
    # As a continuation: its address stands in register `top`, and below it the registers in
    # `live` are in use. `needs` lists the heads that the rest of the rule may name.
    Py_ssize_t top
    uint64_t live
    Head** needs

# A word that Python holds. These form a ring, which the collector keeps up to date.
cdef struct Root:
    Word word
    Root* before
    Root* after

# Room for the product of any two integers that have limbs, or for the work of dividing them.
cdef struct Scratch:
    Limb limbs[2 * (MOST_BITS_IN_LIMBS >> 5) + 2]

cdef struct Box:
    void* value       # a Python object, unless there are limbs
    Limb* limbs
    int length
    char negative
    char mark         # 1 once the collector has reached it, and PINNED
    int64_t size      # in bytes, or 0 if it is free
    Py_ssize_t next_free

cdef struct Boxes:
    Box* all
    Py_ssize_t count
    Py_ssize_t room
    Py_ssize_t first_free  # counted from 1
    # In bytes: what they all take, and what they may take before the next collection.
    int64_t size
    int64_t allowance

cdef struct State:
    Word node
    Word* stack
    Word* sp
    Word* stack_end
    Cell* hp
    Cell* heap_end
    int64_t fuel
    int wanted        # the room that a template found missing
    Word cond
    Word applied_list # the head that a list goes under when it is applied, or 0
    int64_t reals     # how many cells have been made for floats
    Word b, c
    int64_t s_uses, b_uses, c_uses
    bint selects      # whether the collector may reduce selectors
    bint flat_stack   # whether each word on the stack is a root, as in the environment machine
    Boxes boxes
    int64_t boxed_fuel
    Root roots
    # The machine's own continuations, each with the instruction that follows it.
    Instruction stop[2]
    Instruction operand[2]
    Instruction update[2]
    Instruction check[2]
    Instruction detour[1] # does `declined`, whose operands were not the simple ones
    Instruction* declined
    Instruction held[1]   # never resumed: its frame keeps one word

ctypedef Word* WordRef
ctypedef Cell* CellRef
ctypedef Box* BoxRef
ctypedef Boxes* BoxesRef
ctypedef Head* HeadRef
ctypedef Head** HeadList
ctypedef Instruction* InstructionRef
ctypedef Root* RootRef
ctypedef State* StateRef

# Cython defines these for every compiler.
cdef extern from *:
    bint likely(bint) noexcept nogil
    bint unlikely(bint) noexcept nogil

cdef inline bint is_small(Word w) noexcept nogil: return w & 1
cdef inline bint is_application(Word w) noexcept nogil: return w & 7 == 0
cdef inline bint is_thunk(Word w) noexcept nogil: return w & 15 == 0
cdef inline bint is_pair(Word w) noexcept nogil: return w & 15 == PAIR_TAG
cdef inline bint is_real(Word w) noexcept nogil: return w & 15 == REAL_TAG
cdef inline bint is_character(Word w) noexcept nogil: return w & 15 == 6 and w >= FIRST_CHARACTER
cdef inline bint is_head(Word w) noexcept nogil: return w & 7 == 4
cdef inline bint is_router(Word w) noexcept nogil: return w & 15 == 12
cdef inline bint is_box(Word w) noexcept nogil: return w & 15 == 14
cdef inline bint is_truth(Word w) noexcept nogil: return w == TRUE or w == FALSE
# Equal only to the very same word.
cdef inline bint is_plain(Word w) noexcept nogil: return w & 1 or w & 15 == 6

cdef inline Word small(int64_t n) noexcept nogil: return n * 2 + 1
cdef inline Word truth(bint b) noexcept nogil: return TRUE if b else FALSE
cdef inline Word character(int64_t code) noexcept nogil: return FIRST_CHARACTER + 16 * code
cdef inline int code_of(Word w) noexcept nogil: return <int>((w - FIRST_CHARACTER) >> 4)
cdef inline Word box_word(int64_t number) noexcept nogil: return number << 4 | 14
cdef inline Cell* cell(Word w) noexcept nogil: return <Cell*><intptr_t>(w & ~15)
cdef inline Cell* thunk_cell(Word w) noexcept nogil: return <Cell*><intptr_t>w
cdef inline Cell* pair_cell(Word w) noexcept nogil: return <Cell*><intptr_t>(w - 2)
cdef inline Word cell_word(Cell* c) noexcept nogil: return <intptr_t>c
cdef inline Head* head_of(Word w) noexcept nogil: return <Head*><intptr_t>(w - 4)
cdef inline Word head_word(Head* h) noexcept nogil: return <intptr_t>h + 4
cdef inline Instruction* continuation(Word w) noexcept nogil: return <Instruction*><intptr_t>(w - 1)
cdef inline Word continuation_word(Instruction* i) noexcept nogil: return <intptr_t>i + 1

cdef inline bint is_selection(Word w) noexcept nogil:
    # `HD p` or `TL p`, not yet reduced.
    if not (is_thunk(w) and is_head(cell(w).left)):
        return False
    return head_of(cell(w).left).action == DO_HD or head_of(cell(w).left).action == DO_TL

cdef inline Word fill(Cell* c, Word left, Word right) noexcept nogil:
    c.left = left
    c.right = right
    return cell_word(c)

cdef inline Word real(Cell* c, double value, bint fixed) noexcept nogil:
    # A literal's cell is `fixed`: it is outside the heap, and the collector leaves it there.
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    return fill(c, (bits >> 32) << 2 | (3 if fixed else 1), small(<uint32_t>bits)) | REAL_TAG

cdef inline bint is_fixed(Word w) noexcept nogil: return cell(w).left & 3 == 3

cdef inline bint is_in_heap(Word w) noexcept nogil:
    return is_application(w) or is_pair(w) or (is_real(w) and not is_fixed(w))

cdef inline double real_value(Word w) noexcept nogil:
    cdef uint64_t bits = <uint64_t>(cell(w).left >> 2) << 32 | <uint64_t>(cell(w).right >> 1)
    cdef double value
    memcpy(&value, &bits, 8)
    return value

cdef inline void leave_ring(Root* root) noexcept nogil:
    if root.before != NULL:
        root.before.after = root.after
        root.after.before = root.before

cdef inline bint is_indirection(Word w) noexcept nogil:
    return is_thunk(w) and thunk_cell(w).left == INDIRECTION

cdef inline Word follow(Word w) noexcept nogil:
    # What is behind any indirections. The way there is shortened for next time.
    if not is_indirection(w):
        return w
    cdef Word target = thunk_cell(w).right
    while unlikely(is_indirection(target)):
        target = thunk_cell(target).right
        thunk_cell(w).right = target
    return target

cdef inline Word operand(Cell* application) noexcept nogil:
    # Its argument, which is put in place of any indirection to it.
    if is_indirection(application.right):
        application.right = follow(application.right)
    return application.right

# Fast paths on evaluated operands. Each gives 0, which is no word, where it does not apply.

cdef inline Word small_sum(Word a, Word b) noexcept nogil:
    cdef Word result
    return 0 if unlikely(not a & b & 1) or add_overflows(a - 1, b, &result) else result | 1

cdef inline Word small_difference(Word a, Word b) noexcept nogil:
    cdef Word result
    return 0 if unlikely(not a & b & 1) or sub_overflows(a, b, &result) else result | 1

cdef inline Word small_product(Word a, Word b) noexcept nogil:
    cdef Word result
    return 0 if unlikely(not a & b & 1) or mul_overflows(a - 1, b >> 1, &result) else result | 1

cdef inline bint is_safe_divisor(Word b) noexcept nogil:
    return b != small(0) and b != small(-1)

cdef inline bint are_narrow(Word a, Word b) noexcept nogil:
    # A 32-bit division takes a third of the time of a 64-bit one on many processors.
    return <uint64_t>(a | b) >> 33 == 0

cdef inline Word small_quotient(Word a, Word b) noexcept nogil:
    if unlikely(not (a & b & 1 and is_safe_divisor(b))):
        return 0
    if are_narrow(a, b):
        return small(<uint32_t>(a >> 1) // <uint32_t>(b >> 1))
    return small((a >> 1) // (b >> 1))

cdef inline Word small_remainder(Word a, Word b) noexcept nogil:
    if unlikely(not (a & b & 1 and is_safe_divisor(b))):
        return 0
    if are_narrow(a, b):
        return small(<uint32_t>(a >> 1) % <uint32_t>(b >> 1))
    return small((a >> 1) % (b >> 1))

cdef inline Word quick_order(Word a, Word b, int outcomes) noexcept nogil:
    # Bits 0, 1 and 2 of `outcomes` are the results for less, same and greater.
    return truth(outcomes >> (<int>(a >= b) + <int>(a > b)) & 1) if likely(a & b & 1) else 0

cdef inline Word quick_equality(Word a, Word b, int outcomes) noexcept nogil:
    # Bits 0 and 1 are the results for different and same.
    if likely(a & b & 1 or (is_plain(b) and (is_pair(a) or is_plain(a))) or (is_pair(b) and is_plain(a))):
        return truth(outcomes >> <int>(a == b) & 1)
    return 0

cdef inline Word quick_logic(Word a, Word b, int outcomes) noexcept nogil:
    # Bits 0 to 3 are the truth table.
    if likely(is_truth(a) and is_truth(b)):
        return truth(outcomes >> (2 * <int>(a == TRUE) + <int>(b == TRUE)) & 1)
    return 0

cdef inline Word quick_head(Word w) noexcept nogil:
    return pair_cell(w).left if likely(is_pair(w)) else 0

cdef inline Word quick_tail(Word w) noexcept nogil:
    return pair_cell(w).right if likely(is_pair(w)) else 0

cdef inline Word quick_kind(Word w) noexcept nogil:
    # The numbers are those of `operators.Kind`.
    if is_pair(w): return small(4)
    if is_small(w) or is_real(w): return small(0)
    if is_truth(w): return small(1)
    if w == NIL: return small(3)
    if is_character(w): return small(6)
    return 0 if is_box(w) or is_thunk(w) else small(5)
