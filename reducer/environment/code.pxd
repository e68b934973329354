cimport cython
from sasl_ski.reducer.environment.objects cimport Cell, Env, Thunk

cdef int CONSTANT, VARIABLE
cdef int ADD, SUB, MUL, DIV, MOD, LT, LE, GT, GE, EQ, NE, NOT, BOTH, EITHER, HD, TL, KIND
cdef long long SMALL, NARROW
cdef object NIL
cdef dict _KINDS

@cython.final
cdef class Tally:
    cdef readonly tuple rules
    cdef readonly long long count

@cython.final
cdef class Code:
    cdef public int kind, level, action, cost
    cdef int mark
    cdef public bint strict
    cdef public Code first, rest
    cdef public object value, term, scope
    cdef public tuple needs
    cdef public Tally tally, whole

    cdef object peek(self, Env env)
    @cython.locals(action=int, cell=Cell)
    cdef object compute(self, object left, object right)

@cython.locals(thunk=Thunk)
cdef object _known(object slot)
cdef object _on_integers(int action, long long x, long long y)
