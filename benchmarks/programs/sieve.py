import sys
from itertools import count

sys.setrecursionlimit(10**5)


def without_multiples(p, ns):
    return (n for n in ns if n % p != 0)


ns = count(2)
for _ in range(2999):
    ns = without_multiples(next(ns), ns)
print(next(ns))
