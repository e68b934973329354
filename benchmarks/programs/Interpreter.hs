module Interpreter (main) where
data Exp = Num Int | Var String | Sub Exp Exp | Mul Exp Exp | Gt Exp Exp
data Cmd = Assign String Exp | Then Cmd Cmd | While Exp Cmd
type State = String -> Int
evaluate :: Exp -> State -> Int
evaluate (Num n) _ = n
evaluate (Var i) s = s i
evaluate (Sub a b) s = evaluate a s - evaluate b s
evaluate (Mul a b) s = evaluate a s * evaluate b s
evaluate (Gt a b) s = fromEnum (evaluate a s > evaluate b s)
circ :: (State -> State) -> (State -> State) -> State -> State
circ f g x = x `seq` (g $! f x)
execute :: Cmd -> State -> State
execute (Assign i e) = \s -> update s i $! evaluate e s
execute (Then a b) = execute a `circ` execute b
execute (While e c) = loop where loop s = if evaluate e s /= 0 then (execute c `circ` loop) s else s
update :: State -> String -> Int -> State
update s i n = (pair $! (if i == "f" then n else s "f")) $! (if i == "n" then n else s "n")
pair :: Int -> Int -> State
pair f n j = if j == "f" then f else n
total :: Cmd
total = Then (Assign "f" (Num 1))
             (While (Gt (Var "n") (Num 0))
                    (Then (Assign "f" (Sub (Var "f") (Mul (Var "n") (Num 2))))
                          (Assign "n" (Sub (Var "n") (Num 1)))))
main :: IO ()
main = print (execute total (pair 0 3000000) "f")
