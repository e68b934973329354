module Sieve (main) where
from :: Int -> [Int]
from n = n : from (n+1)
sieve :: [Int] -> [Int]
sieve (p:ns) = p : sieve (filter (\n -> n `rem` p /= 0) ns)
main :: IO ()
main = print (sieve (from 2) !! 2999)
