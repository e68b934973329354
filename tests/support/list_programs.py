"""Random pipelines of list functions in Turner's SASL and in course SASL. Some items, tails and
tests fail, so the order in which all is evaluated shows in which error comes first."""

from random import Random

_OWN = {
    "turner": """
DEF upto a b = a > b -> () ; a : upto (a + 1) b
    ending n z = n = 0 -> z ; n : ending (n - 1) z
    others () = ()
    others (a : x) = a REM 2 = 0 -> a : others x ; a > 6 -> others x ; 0 - a : others x
    scan f z () = ()
    scan f z (a : x) = f z a : scan f (f z a) x
    total z xs = xs = () -> z ; total (z + hd xs) (tl xs)
    twice f x = f (f x)
    less a b = a - b
    over a b = a DIV b
    above a b = b > a
    even n = n REM 2 = 0 ?
""",
    "course": """
def upto a b = if a > b then nil else a : upto (a + 1) b
def ending n z = if n = 0 then z else n : ending (n - 1) z
def others x = if x = nil then nil else if even (hd x) then hd x : others (tl x)
               else if hd x > 6 then others (tl x) else (0 - hd x) : others (tl x)
def scan f z x = if x = nil then nil else f z (hd x) : scan f (f z (hd x)) (tl x)
def total z xs = if xs = nil then z else total (z + hd xs) (tl xs)
def twice f x = f (f x)
def less a b = a - b
def over a b = a / b
def above a b = b > a
def foldr f z xs = fold f z xs
def from n = n : from (n + 1)
.
""",
}
# Braces are filled with a number, a list, a function of one number or of two, or a test.
_FORMS = {
    "n": ["sum {l}", "length {l}", "total {n} {l}", "foldr {g} {n} {l}", "{f} {n}", "hd {l}"],
    "l": [
        *("map {f} {l}", "map {f} {l}", "filter {p} {l}", "filter {p} {l}", "take {n} {l}"),
        *("drop 2 {l}", "others {l}", "scan {g} {n} {l}", "append {l} {l}", "ending 3 {l}"),
        *("take 6 (iterate {f} {n})", "take 5 (map {f} (from {n}))", "{n} : {l}", "reverse {l}"),
    ],
    "f": ["{g} {n}", "{g} {n}", "twice {f}"],
    "p": ["above {n}", "even"],
    "g": ["plus", "less", "less", "over"],
}
_MORE = {
    "turner": {
        "n": ["foldl {g} {n} {l}", "all (map {p} {l}) -> 1 ; 2", "member {l} {n} -> 1 ; 2"],
        "l": [
            *("{{{f} x; x <- {l}}}", "{{x + k; x <- {l}; {p} x}}", "{{{n}; k <- {l}; {p} k}}"),
            *("{{x * k; x <- {l}; k <- 1..x REM 4; {p} k}}", "concat {{{l}; k <- 1..2}}"),
        ],
        "f": [
            "{f} . {f}",
            "h WHERE h x = {g} x {n}",
            "h WHERE h k = {n}",
            "h WHERE h x = x * 0.5 + k / x",
        ],
        "p": ["not . {p}", "member {l}"],
    },
    "course": {
        "l": ["takeWhile {p} {l}", "zipWith {g} {l} {l}", "sort above {l}"],
        "f": ["comp {f} {f}", "\\x . {g} x {n}", "\\k . {n}"],
        "p": ["\\x . {p} ({f} x)", "\\x . x > 2 and {p} x"],
        "g": ["\\a b . if {p} a then b else a + b", "\\k b . {n} + b"],
    },
}
_LEAVES = {
    "n": ["1", "2", "3", "5", "k", "k", "0", str(2**62 - 2)],
    "l": ["upto 1 7", "upto 1 4", "upto (k - 3) k", "xs", "upto 2 1"],
    "f": ["plus 1", "less k", "over 12"],
    "p": ["even", "above 2"],
    "g": ["plus", "less"],
}
_WRONG = ["1 = 1", "over 1 0", "hd (upto 1 0)", "7", "less"]


def program(seed, lang):
    chance = Random(seed)

    class Parts:
        def __init__(self, depth):
            self.depth = depth

        def __getitem__(self, sort):
            if chance.random() < 0.01:
                return f"({chance.choice(_WRONG)})"
            if self.depth <= 0 or chance.random() < (0.1 if sort == "l" else 0.5):
                return f"({chance.choice(_LEAVES[sort])})"
            form = chance.choice(_FORMS[sort] + _MORE[lang].get(sort, []))
            return f"({form.format_map(Parts(self.depth - 1))})"

    items = ["{l}", "{l}", "sum {l}", "length {l}"]
    items = ", ".join(each.format_map(Parts(4)) for each in chance.sample(items, 4))
    if lang == "turner":
        return f"{_OWN[lang]}show (try 3 (1..5), try 4 (2, 9)) WHERE try k xs = {items} ?"
    return f"{_OWN[lang]}[try 3 (upto 1 5), try 4 [2, 9]] where try k xs = [{items}]"
