"""Fused rules: what lets a plain run take many combinator steps at once.

S, K, I, B and C never look at their arguments, so the steps that carry a function's arguments
into its body are the same at every call. They are taken once, with the rule table, on unknown
arguments. What is left is the right-hand side of one large rule:

    fac = STRICT (S (C (B COND (C == 0)) 1) (S * (B fac (C - 1))))
    fac !n = COND (== n 0) 1 (* n (fac (- n 1)))

`sharing` decides how many arguments a rule may wait for, `derivation` finds its equation, and
`flattening` gathers its calls. `specialising` copies a loop for the function that it is given.
`selection` turns a rule into `instructions` that rewrite the graph without building the nodes
that would be reduced at once. `fuser` decides when. A counted run fuses nothing.
"""
