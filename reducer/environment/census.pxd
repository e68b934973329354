cimport cython
from sasl_ski.reducer.environment.code cimport Code
from sasl_ski.reducer.environment.objects cimport Cell, Closure, Env, Frame, Stuck, Thunk

@cython.final
cdef class Census:
    cdef readonly long long headroom, peak_cells, due
    cdef int epoch
    cdef long long _sweep_due, _most_blocks

    @cython.locals(
        env=Env, cell=Cell, thunk=Thunk, closure=Closure, frame=Frame, code=Code,
        epoch=int, cells=cython.longlong, visits=cython.longlong,
    )
    cpdef take(self, long long steps, list pending)
