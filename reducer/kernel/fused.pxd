from sasl_ski.reducer.kernel.words cimport CellRef, Exit, InstructionRef, StateRef, Word, WordRef

cdef Exit run(StateRef state, Exit start) noexcept nogil

cdef InstructionRef _give(StateRef state, InstructionRef pc, WordRef fp, Word result) noexcept nogil
cdef InstructionRef _branch(StateRef state, InstructionRef pc, Word test, int skip) noexcept nogil
cdef InstructionRef _decline(StateRef state, InstructionRef pc) noexcept nogil
cdef Word _compute(StateRef state, InstructionRef pc, Word a, Word b) noexcept nogil
cdef Word _applied(Word function, WordRef args, int count, CellRef hp) noexcept nogil
cdef WordRef _guard(StateRef state, WordRef fp, int registers, Word otherwise) noexcept nogil
