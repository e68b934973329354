module Bigint (main) where
power :: Integer -> Int -> Integer
power b n = if n == 0 then 1 else b * power b (n-1)
square :: Int -> Integer -> Integer -> Integer
square n m x = if x < 0 then 0 else if n == 0 then x else square (n-1) m ((x*x + 1) `rem` m)
main :: IO ()
main = print (square 200000 (power 10 100 + 267) 2 `rem` 1000000007)
