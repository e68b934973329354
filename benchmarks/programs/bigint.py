m, x = 10**100 + 267, 2
for _ in range(200000):
    x = (x * x + 1) % m
print(x % 1000000007)
