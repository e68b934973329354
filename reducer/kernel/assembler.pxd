cimport cython
from sasl_ski.reducer.kernel.loader cimport Loader
from sasl_ski.reducer.kernel.words cimport HeadRef, InstructionRef, Word

@cython.final
cdef class Assembler:
    cdef Loader loader
    cdef dict rules
    cdef readonly dict waiting

    cdef HeadRef _head(self, object symbol) except NULL
    cdef Word _constant(self, object symbol) except 0
    cdef void _assemble(self, object function, object routine, object others) except *
    cdef void _encode(self, InstructionRef code, object source) except *
