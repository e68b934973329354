module Pipeline (main) where
from :: Int -> [Int]
from n = n : from (n + 1)
main :: IO ()
main = print (sum (take 50000000 (map (\x -> rem (x * x) 1000) (filter even (from 1)))))
