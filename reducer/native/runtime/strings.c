/* The primitives on strings, on characters and on standard input. A string is an array of codes. */

#include "system.h"

enum { MAX_STRING_LENGTH = 1 << 26, CHARACTERS_AT_ONCE = 256, BLOCK_BYTES = 4096 };

static bool codes_of(Word x, Codes *codes) {
    if (is_character(x)) {
        *codes = (Codes){&codes->only, 1, (uint32_t)atom_value(x)};
        return true;
    }
    if (!is_a(x, STRING)) return false;
    *codes = (Codes){string_codes(x), string_length(x), 0};
    return true;
}

static Word new_string(Word length, uint32_t **codes) {
    Word *cells = allocate_bytes(STRING, sizeof(Word) + (size_t)length * sizeof **codes);
    cells[2] = length;
    *codes = (uint32_t *)(cells + 3);
    return OBJECT(cells);
}

static Word copied_string(const uint32_t *from, Word length) {
    uint32_t *codes;
    Word string = new_string(length, &codes);
    memcpy(codes, from, (size_t)length * sizeof *codes);
    return string;
}

static Word numeral(Word number) {
    static Text digits;
    digits.length = 0;
    append_number(&digits, number, true);
    uint32_t *codes;
    Word string = new_string((Word)digits.length, &codes);
    for (size_t index = 0; index < digits.length; index++)
        codes[index] = (uint32_t)digits.bytes[index];
    return string;
}

Word op_join(Word *sp, Word x, Word y, Place at) {
    Codes left, right;
    if (!codes_of(x, &left) || !codes_of(is_integer(y) ? numeral(y) : y, &right))
        reject(at, "two strings", x, y);
    if (left.length + right.length > MAX_STRING_LENGTH)
        stop(SIZE_LIMIT, at, "a string is over the size limit of 2^26 characters", NULL);
    uint32_t *codes;
    Word joined = new_string(left.length + right.length, &codes);
    memcpy(codes, left.codes, (size_t)left.length * sizeof *codes);
    memcpy(codes + left.length, right.codes, (size_t)right.length * sizeof *codes);
    return after_collecting(sp, joined);
}

Word op_character(Word *sp, Word x, Word y, Place at) {
    Codes text;
    if (!codes_of(x, &text) || !is_integer(y)) reject(at, "a string and a number", x, y);
    bool is_there = is_small(y) && y > 0 && small_value(y) <= text.length;
    const uint32_t *first = is_there ? text.codes + small_value(y) - 1 : text.codes;
    return after_collecting(sp, copied_string(first, is_there));
}

Word op_read(Word *sp, Word x, Place at) {
    static Text digits;
    Codes text;
    if (!codes_of(x, &text)) reject(at, "a string", x, NONE);
    digits.length = 0;
    for (Word index = 0; index < text.length; index++) {
        uint32_t code = text.codes[index];
        bool is_sign = code == '-' && !index && text.length > 1;
        if (!is_sign && (code < '0' || code > '9')) return FALSE;
        append_code(&digits, code);
    }
    if (!text.length) return FALSE;
    /* Each digit is worth over three bits. */
    check_bits(3.0 * (double)(digits.length - strspn(digits.bytes, "-0")), at);
    mpz_set_str(scratch, digits.bytes, 10);
    return after_collecting(sp, new_integer(scratch, at));
}

Word op_code(STACK, Word x, Place at) {
    if (!is_character(x)) reject(at, "a character", x, NONE);
    return INT(atom_value(x));
}

static bool is_code(Word code) { return code >= 0 && code <= 0x10FFFF && code >> 11 != 0x1B; }

Word op_decode(STACK, Word x, Place at) {
    Word code = as_whole(x);
    if (code == NONE) reject(at, "a whole number", x, NONE);
    if (!is_small(code) || !is_code(small_value(code)))
        fail(RUN_ERROR, at, NULL, "%v is the code of no character", code);
    return CHARACTER(small_value(code));
}

static Entry enter_characters, enter_input;
static const Rule more_characters = THUNK_RULE(enter_characters, 3);
static const Rule more_input = THUNK_RULE(enter_input, 2);

static Word characters_from(Word *sp, Word string, Word first, Word rest) {
    Codes text = {0};
    codes_of(string, &text);
    Word end = first + CHARACTERS_AT_ONCE;
    if (end < text.length) {
        Word later = new_thunk(&more_characters, rest), *others = allocate(2);
        others[0] = string;
        others[1] = INT(end);
        rest = later;
    }
    for (Word index = end < text.length ? end : text.length; index-- > first;)
        rest = cons(CHARACTER(text.codes[index]), rest);
    return after_collecting(sp, rest);
}

static Word enter_characters(Word *sp, const Word *others, Word rest) {
    return characters_from(sp, others[0], small_value(others[1]), rest);
}

Word op_chars(Word *sp, Word x, Word rest, Place at) {
    if (is_number(x)) x = numeral(x);
    if (!is_a(x, STRING) && !is_character(x)) reject(at, "a string or a number", x, NONE);
    return characters_from(sp, x, 0, rest);
}

/* ---- Standard input */

/* Gives the length of the UTF-8 sequence; 0 if it is cut short, and -1 if it is wrong. */
static int decode(const unsigned char *bytes, size_t available, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    int length = *bytes < 0x80 ? 1 : *bytes < 0xE0 ? 2 : *bytes < 0xF0 ? 3 : 4;
    if (length > 1 && (*bytes < 0xC2 || *bytes > 0xF4)) return -1;
    *code = length == 1 ? *bytes : *bytes & (0x7Fu >> length);
    for (int index = 1; index < length; index++) {
        if ((size_t)index >= available) return 0;
        if (bytes[index] >> 6 != 2) return -1;
        *code = *code << 6 | (bytes[index] & 63);
    }
    return *code >= least[length] && is_code(*code) ? length : -1;
}

/* Whatever has arrived. The text before a fault is delivered, and to read on meets the fault. */
static Word read_block(Place at) {
    static unsigned char bytes[BLOCK_BYTES + 4];
    static size_t waiting;
    static long line = 1;
    static bool has_begun, has_ended, is_faulty;
    uint32_t codes[sizeof bytes];
    Word count = 0;
    while (!count && !has_ended) {
        flush_output();
        ssize_t got = read(STDIN_FILENO, bytes + waiting, BLOCK_BYTES);
        if (got < 0 && errno == EAGAIN) poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, -1);
        if (got < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (got < 0 && errno != EBADF)
            fail(RUN_ERROR, at, NULL, "cannot read standard input: %s", strerror(errno));
        size_t used = 0, end = waiting + (size_t)(got > 0 ? got : 0);
        int length = 1;
        while (used < end && (length = decode(bytes + used, end - used, &codes[count])) > 0) {
            used += (size_t)length;
            line += codes[count] == '\n';
            count += has_begun || codes[count] != 0xFEFF;
            has_begun = true;
        }
        memmove(bytes, bytes + used, waiting = end - used);
        is_faulty = length < 0 || (got <= 0 && waiting);
        has_ended = got <= 0 || is_faulty;
    }
    if (!count && is_faulty)
        fail(RUN_ERROR, at, "convert it to UTF-8 first",
             "cannot read standard input: line %w is not text in UTF-8", INT(line));
    return copied_string(codes, count);
}

Word op_input(Word *sp, Word number, Place at) {
    Word block = options.is_serving ? ask_for_block(small_value(number), at) : read_block(at);
    if (!object_cells(block)[2]) return NIL;
    Word rest = new_thunk(&more_input, number + INT(1));
    *allocate(1) = INT(at);
    return characters_from(sp, block, 0, rest);
}

static Word enter_input(Word *sp, const Word *others, Word number) {
    return op_input(sp, number, (Place)small_value(others[0]));
}
