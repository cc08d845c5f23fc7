//! What the search of one system finds: a verdict may hold for no good reason.

warnings! {
    idle_event(event):
        "`{event}` never happens",
        "nobody sends it, or a receiver's pattern, a guard or missing knowledge blocks it";
    idle_transition():
        "this transition never happens",
        "check its pattern and its guard, and that its state is reached";
    vacuous_property(property, reason, help):
        "`{property}` holds only because {reason}",
        "{help}";
    needs_attacker(property, lenders, clause):
        "`{property}` holds only because {lenders} can help: each run for `{clause}` has a `using` step",
        "add `without {lenders}` to ask whether it works with no such help";
    holds_by_origin(property, clause):
        "`{property}` holds only because of who sends: the label of `{clause}` does happen, as a forgery",
        "a forged label is `handed` over, and comes `from` the node that is made to send it: leave out `from` and `sent`";
    untyped_value(value, node, process):
        "`{value}` goes nowhere: no image of this mapping is one that `{process}` would type it into, so nobody can lead `{node}` to do so",
        "check that the other arguments name the site that takes it, or deploy the process without it";
    unanswered_request(node):
        "this request reaches `{node}` and is never answered there, so `{node}` is not taken to learn what is in it",
        "if `{node}` can read it, give its platform process an `overhear` for it";
    blocked_store(outcome):
        "this would sometimes store a value, or use a key, that the variable's type lacks, so {outcome}",
        "widen the type, such as with `?` for `none`; if it is meant, say so in a guard";
    unopened_term(node, value):
        "`{node}` takes `{value}` out of a term that it cannot open",
        "give it the key, or seal the value with a key that it knows";
}
