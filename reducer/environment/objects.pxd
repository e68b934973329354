cimport cython

@cython.final
cdef class Env:
    cdef readonly int level, length
    cdef int mark
    cdef readonly object slot
    cdef readonly Env outer

    @cython.locals(env=Env)
    cpdef Env bind(self, int level, object slot)
    @cython.locals(env=Env)
    cdef object look_up(self, int level)
    @cython.locals(env=Env, first=Env, last=Env, copy=Env, level=int, wanted=int)
    cdef Env only(self, tuple levels)

cdef Env _EMPTY

@cython.final
cdef class Closure:
    cdef readonly object code
    cdef readonly Env env
    cdef int mark

@cython.final
cdef class Thunk:
    cdef public object code, value
    cdef readonly Env env
    cdef int mark

@cython.final
cdef class Cell:
    cdef readonly object head, tail
    cdef int mark

@cython.final
cdef class Stuck:
    cdef readonly object name
    cdef readonly Env arguments

@cython.final
cdef class Large:
    cdef readonly object number

@cython.final
cdef class Frame:
    cdef readonly int kind
    cdef readonly object callee, held, operands
    cdef readonly Env env
    cdef readonly Frame below
