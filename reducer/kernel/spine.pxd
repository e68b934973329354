from sasl_ski.reducer.kernel.routing cimport RegistersRef
from sasl_ski.reducer.kernel.words cimport CellRef, Exit, HeadRef, StateRef, Word, WordRef

cdef Exit reduce(StateRef state) noexcept nogil

cdef Exit _take_other_step(StateRef state, RegistersRef m) noexcept nogil
cdef Exit _apply_value(StateRef state, RegistersRef m) noexcept nogil
cdef Exit _rebuild(RegistersRef m, HeadRef head, Word left, Word right) noexcept nogil
cdef Exit _leave(StateRef state, RegistersRef m, Exit why) noexcept nogil
cdef Py_ssize_t _arguments_present(WordRef sp, Py_ssize_t arity) noexcept nogil
cdef bint _is_checking(StateRef state, WordRef sp) noexcept nogil
cdef WordRef _drop_frame(StateRef state, WordRef sp, CellRef check) noexcept nogil
cdef Word _compare_lists(StateRef state, HeadRef head, CellRef a, CellRef b, CellRef hp) noexcept nogil
cdef CellRef _instantiate(HeadRef head, WordRef sp, CellRef hp) noexcept nogil
