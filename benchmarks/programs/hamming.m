union (x:xs) (y:ys) = x : union xs (y:ys), if x < y
                    = y : union (x:xs) ys, if x > y
                    = x : union xs ys, otherwise
hamming k = hs where hs = k : union (map (2*) hs) (union (map (3*) hs) (map (5*) hs))
total k = 0, if k = 0
        = hamming k ! 4000 + total (k-1), otherwise
main = [Stdout (show (total 300) ++ "\n")]
