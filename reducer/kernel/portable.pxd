# All that the kernel asks of its C compiler beyond the standard, each with a standard stand-in.
# CFLAGS=-DSASL_SKI_PORTABLE chooses the stand-ins on any compiler.

from libc.stdint cimport int64_t

cdef extern from *:
    """
    #include <stdint.h>

    /* On 32-bit targets Clang's checked product needs a library that may not be linked. */
    #if defined(__GNUC__) && UINTPTR_MAX > 0xFFFFFFFFu && !defined(SASL_SKI_PORTABLE)
    #define ski_add_overflows __builtin_add_overflow
    #define ski_sub_overflows __builtin_sub_overflow
    #define ski_mul_overflows __builtin_mul_overflow
    #else
    static CYTHON_INLINE int ski_add_overflows(int64_t a, int64_t b, int64_t *result) {
        *result = (int64_t)((uint64_t)a + (uint64_t)b);
        return ((a ^ *result) & (b ^ *result)) < 0;
    }
    static CYTHON_INLINE int ski_sub_overflows(int64_t a, int64_t b, int64_t *result) {
        *result = (int64_t)((uint64_t)a - (uint64_t)b);
        return ((a ^ b) & (a ^ *result)) < 0;
    }
    static CYTHON_INLINE int ski_mul_overflows(int64_t a, int64_t b, int64_t *result) {
        *result = (int64_t)((uint64_t)a * (uint64_t)b);
        if (a == 0 || (a == (int32_t)a && b == (int32_t)b)) return 0;
        return a == -1 ? b == INT64_MIN : *result / a != b;
    }
    #endif

    #if defined(__SIZEOF_INT128__) && !defined(_MSC_VER) && !defined(SASL_SKI_PORTABLE)
    typedef uint64_t ski_limb;
    typedef unsigned __int128 ski_wide;
    #define SKI_LIMB_BITS 64
    #else
    typedef uint32_t ski_limb;
    typedef uint64_t ski_wide;
    #define SKI_LIMB_BITS 32
    #endif

    /* WebAssembly has no computed jump. */
    #if defined(__GNUC__) && !defined(__wasm__) && !defined(SASL_SKI_PORTABLE)
    #define SKI_JOIN(a, b) a##b
    #define SKI_LABEL(line) SKI_JOIN(ski_case_, line)
    #define ski_dispatch(op) ; static void *ski_cases[64] = {[0 ... 63] = &&ski_switch}; \\
        goto *ski_cases[op]; ski_switch:
    #define ski_case(op) ski_cases[op] = &&SKI_LABEL(__LINE__); SKI_LABEL(__LINE__):
    #else
    #define ski_dispatch(op)
    #define ski_case(op)
    #endif
    """
    # One digit of a big integer, and what holds the product of two.
    ctypedef unsigned long long Limb "ski_limb"
    ctypedef unsigned long long Wide "ski_wide"
    const int LIMB_BITS "SKI_LIMB_BITS"

    bint add_overflows "ski_add_overflows" (int64_t, int64_t, int64_t*) noexcept nogil
    bint sub_overflows "ski_sub_overflows" (int64_t, int64_t, int64_t*) noexcept nogil
    bint mul_overflows "ski_mul_overflows" (int64_t, int64_t, int64_t*) noexcept nogil

    # Threaded code. `dispatch` stands before a switch, and goes straight to the `case` that `op`
    # led to before. The compiler copies that jump to the end of each case, where it is predicted
    # better. With the stand-ins, which do nothing, the switch is taken every time.
    void dispatch "ski_dispatch" (int op) noexcept nogil
    void case "ski_case" (int op) noexcept nogil

ctypedef Limb* LimbRef
