module Boards (main) where
size :: Int
size = 12
queens :: Int -> [[Int]]
queens 0 = [[]]
queens n = [q : board | board <- queens (n - 1), q <- [1 .. size], safe q board]
safe :: Int -> [Int] -> Bool
safe q board = and [q /= board !! (i - 1) && abs (q - board !! (i - 1)) /= i | i <- [1 .. length board]]
main :: IO ()
main = print (length (queens size))
