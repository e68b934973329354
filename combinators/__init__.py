"""Lambda terms to closed code: the rule table, abstraction algorithms and lambda lifting."""
