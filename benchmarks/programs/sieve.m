from n = n : from (n+1)
sieve (p:ns) = p : sieve (filter coprime ns) where coprime n = n mod p ~= 0
main = [Stdout (show (sieve (from 2) ! 2999) ++ "\n")]
