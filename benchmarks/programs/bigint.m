power b n = 1, if n = 0
          = b * power b (n-1), otherwise
square n m x = 0, if x < 0
             = x, if n = 0
             = square (n-1) m ((x*x + 1) mod m), otherwise
main = [Stdout (show (square 200000 (power 10 100 + 267) 2 mod 1000000007) ++ "\n")]
