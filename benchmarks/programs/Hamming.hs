module Hamming (main) where
merge :: [Int] -> [Int] -> [Int]
merge xs@(x:xt) ys@(y:yt) =
  if x < y then x : merge xt ys else if x > y then y : merge xs yt else x : merge xt yt
hamming :: Int -> [Int]
hamming k = hs where hs = k : merge (map (2 *) hs) (merge (map (3 *) hs) (map (5 *) hs))
total :: Int -> Int
total k = if k == 0 then 0 else hamming k !! 4000 + total (k-1)
main :: IO ()
main = print (total 300)
