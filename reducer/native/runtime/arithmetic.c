/* The primitives on numbers, where integers and floats mix. */

#include "system.h"

static NORETURN void too_large(Place at) {
    fail(RUN_ERROR, at, NULL, "%p meets a number that is too large for a float");
}

static double finite_float(double value, Place at) {
    if (!isfinite(value)) too_large(at);
    return value;
}

INLINE double as_float(Word x, Place at) {
    if (is_small(x)) return (double)small_value(x);
    return is_a(x, FLOAT) ? float_value(x) : finite_float(nearest_float(x, INT(1)), at);
}

static Word new_float(double value, Place at) {
    if (UNLIKELY(!isfinite(value)) && places[at].is_finite) too_large(at);
    return boxed(value);
}

static Word truncated(double value, Place at) {
    mpz_set_d(scratch, finite_float(value, at));
    return new_integer(scratch, at);
}

/* A whole float serves wherever an integer does. Anything else gives NONE. */
static Word as_whole(Word x) {
    if (!is_a(x, FLOAT)) return is_integer(x) ? x : NONE;
    double value = float_value(x);
    return isfinite(value) && value == floor(value) ? truncated(value, 0) : NONE;
}

static bool is_zero(Word x) { return !x || (is_a(x, FLOAT) && float_value(x) == 0); }

/* Whether both are integers. Both must be numbers. */
INLINE bool are_integers(Word x, Word y, Place at) {
    if (is_integer(x) && is_integer(y)) return true;
    if (!(is_a(x, FLOAT) || is_integer(x)) || !(is_a(y, FLOAT) || is_integer(y)))
        reject(at, "two numbers", x, y);
    return false;
}

static bool divides_integers(Word x, Word y, Place at) {
    bool are_whole = are_integers(x, y, at);
    if (is_zero(y)) stop(RUN_ERROR, at, "division by zero", NULL);
    return are_whole;
}

static Word difference(Word x, Word y, Place at) {
    if (are_integers(x, y, at)) return on_integers(mpz_sub, x, y, at);
    return new_float(as_float(x, at) - as_float(y, at), at);
}

static Word product(Word x, Word y, Place at) {
    if (are_integers(x, y, at)) return integer_product(x, y, at);
    return new_float(as_float(x, at) * as_float(y, at), at);
}

static Word quotient(Word x, Word y, Place at) {
    if (divides_integers(x, y, at)) return on_integers(mpz_tdiv_q, x, y, at);
    return truncated(as_float(x, at) / as_float(y, at), at);
}

Word op_add(Word *sp, Word x, Word y, Place at) {
    if (are_integers(x, y, at)) return after_collecting(sp, on_integers(mpz_add, x, y, at));
    return after_collecting(sp, new_float(as_float(x, at) + as_float(y, at), at));
}

Word op_sub(Word *sp, Word x, Word y, Place at) {
    return after_collecting(sp, difference(x, y, at));
}

Word op_mul(Word *sp, Word x, Word y, Place at) { return after_collecting(sp, product(x, y, at)); }
Word op_div(Word *sp, Word x, Word y, Place at) { return after_collecting(sp, quotient(x, y, at)); }

Word op_mod(Word *sp, Word x, Word y, Place at) {
    if (divides_integers(x, y, at)) return after_collecting(sp, on_integers(mpz_tdiv_r, x, y, at));
    return op_sub(sp, x, product(y, quotient(x, y, at), at), at);
}

Word op_ratio(Word *sp, Word x, Word y, Place at) {
    if (are_small(x, y) && y > 0 && x % y == 0) return INT(x / y);
    bool are_whole = divides_integers(x, y, at);
    if (are_whole && mpz_divisible_p(MPZ(x), MPZ(y))) return op_div(sp, x, y, at);
    bool would_round = are_whole && (bit_length(x) > 53 || bit_length(y) > 53);
    double ratio = would_round ? finite_float(nearest_float(x, y), at)
                               : as_float(x, at) / as_float(y, at);
    return after_collecting(sp, new_float(ratio, at));
}

static bool is_negative(Word x) { return is_integer(x) ? sign_of(x) < 0 : float_value(x) < 0; }

Word op_real_power(Word *sp, Word x, Word y, Place at) {
    bool are_whole = are_integers(x, y, at);
    if (is_zero(x) && is_negative(y)) stop(RUN_ERROR, at, "division by zero", NULL);
    if (are_whole && !is_negative(y)) return after_collecting(sp, integer_power(x, y, at));
    double power = 0;
    if (!are_whole) {
        power = pow(as_float(x, at), as_float(y, at));
        if (isnan(power))
            stop(RUN_ERROR, at, "a negative number to a fractional power has no real result", NULL);
    } else if (bit_length(x) <= 1 || (double)(bit_length(x) - 1) * -mpz_get_d(MPZ(y)) <= 1100) {
        power = nearest_float(INT(1), integer_power(x, difference(INT(0), y, at), at));
    }
    return after_collecting(sp, new_float(finite_float(power, at), at));
}

Word op_power(Word *sp, Word x, Word y, Place at) {
    if (is_number(x) && is_number(y) && is_negative(y))
        stop(RUN_ERROR, at, "a negative power is not a whole number", NULL);
    return op_real_power(sp, x, y, at);
}

static Word a_number(Word x, Place at) {
    if (!is_number(x)) reject(at, "a number", x, NONE);
    return x;
}

Word op_neg(Word *sp, Word x, Place at) {
    if (is_small(x) && x != INTPTR_MIN) return -x;
    if (is_integer(a_number(x, at))) return op_sub(sp, INT(0), x, at);
    return after_collecting(sp, new_float(-float_value(x), 0));
}

Word op_floor(Word *sp, Word x, Place at) {
    if (is_integer(a_number(x, at))) return x;
    return after_collecting(sp, truncated(floor(float_value(x)), at));
}

static NORETURN void has_no_real_result(Word x, Place at) {
    fail(RUN_ERROR, at, NULL, "%p of %v has no real result", x);
}

static Word real_function(Word *sp, double function(double), Word x, Place at) {
    double result = function(as_float(a_number(x, at), at));
    if (isnan(result)) has_no_real_result(x, at);
    return after_collecting(sp, new_float(finite_float(result, at), at));
}

Word op_exp(Word *sp, Word x, Place at) { return real_function(sp, exp, x, at); }
Word op_sin(Word *sp, Word x, Place at) { return real_function(sp, sin, x, at); }
Word op_cos(Word *sp, Word x, Place at) { return real_function(sp, cos, x, at); }
Word op_arctan(Word *sp, Word x, Place at) { return real_function(sp, atan, x, at); }

/* The root of an integer, and its logarithm, may fit a float though the integer does not. */
Word op_sqrt(Word *sp, Word x, Place at) {
    if (!is_a(x, BIG) || bit_length(x) < 1000 || bit_length(x) > 2048)
        return real_function(sp, sqrt, x, at);
    if (is_negative(x)) has_no_real_result(x, at);
    mpz_sqrt(scratch, MPZ(x));
    return after_collecting(sp, new_float(as_float(new_integer(scratch, at), at), at));
}

Word op_log(Word *sp, Word x, Place at) {
    if (is_zero(a_number(x, at)) || is_negative(x)) has_no_real_result(x, at);
    if (!is_a(x, BIG) || isfinite(nearest_float(x, INT(1)))) return real_function(sp, log, x, at);
    size_t bits = bit_length(x);
    mpz_ui_pow_ui(scratch, 2, bits - 1);
    double fraction = nearest_float(x, new_integer(scratch, at)) / 2;
    if (fraction == 1) fraction = 0.5, bits++;
    return after_collecting(sp, new_float(log(fraction) + log(2) * (double)bits, at));
}

static int order_of(double difference) { return (difference > 0) - (difference < 0); }

/* An integer and a float are compared exactly. */
static int compare_numbers(Word x, Word y) {
    if (is_integer(x) && is_integer(y)) return order_of(mpz_cmp(MPZ(x), MPZ(y)));
    double left = is_integer(x) ? 0 : float_value(x), right = is_integer(y) ? 0 : float_value(y);
    if (isnan(left) || isnan(right)) return UNORDERED;
    if (is_integer(x)) return order_of(mpz_cmp_d(MPZ(x), right));
    if (is_integer(y)) return -order_of(mpz_cmp_d(MPZ(y), left));
    return (left > right) - (left < right);
}

/* ---- Numerals */

/* The fewest digits that read back as the value, with no point. Gives the power of the first. */
static int shortest_digits(double value, char digits[static 32]) {
    char written[32];
    for (int places = 0; places <= 16; places++) {
        snprintf(written, sizeof written, "%.*e", places, value);
        double read = strtod(written, NULL);
        if (read == value) break;
        /* Just above a power of two the floats are further apart, so the numeral above may do. */
        char *last = strchr(written, 'e') - 1;
        if (read < value && *last != '9' && (++*last, strtod(written, NULL) == value)) break;
    }
    char *from = written;
    for (; *from != 'e'; from++)
        if (*from != '.') *digits++ = *from;
    *digits = 0;
    return atoi(from + 1);
}

static void append_float(Text *text, double value, bool has_one_number_type) {
    if (value < 0 || (value == 0 && signbit(value) && !has_one_number_type)) append_text(text, "-");
    if (!isfinite(value)) {
        append_text(text, isnan(value) ? "nan" : "inf");
        return;
    }
    char digits[32], exponent[16] = "";
    int power = shortest_digits(fabs(value), digits), count = (int)strlen(digits);
    if (power < -4 || (power >= 16 && !has_one_number_type)) {
        snprintf(exponent, sizeof exponent, has_one_number_type ? "e%d" : "e%+03d", power);
        power = 0;
    }
    for (int index = power < 0 ? power : 0; index < count || index <= power; index++) {
        append(text, index >= 0 && index < count ? digits + index : "0", 1);
        if (index == power && index + 1 < count) append_text(text, ".");
    }
    append_text(text, *exponent || count > power + 1 || has_one_number_type ? exponent : ".0");
}

static void append_number(Text *text, Word number, bool has_one_number_type) {
    if (is_integer(number)) append_integer(text, number);
    else append_float(text, float_value(number), has_one_number_type);
}
