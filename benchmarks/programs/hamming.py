from itertools import count, islice


def merge(xs, ys):
    x, y = next(xs), next(ys)
    while True:
        least = x if x < y else y
        yield least
        if x == least:
            x = next(xs)
        if y == least:
            y = next(ys)


def hamming(k):
    hs = [k]

    def times(n):
        return (n * hs[i] for i in count())

    yield k
    for h in merge(times(2), merge(times(3), times(5))):
        hs.append(h)
        yield h


print(sum(next(islice(hamming(k), 4000, None)) for k in range(1, 301)))
