//! What undermines an answer about a whole space.

warnings! {
    empty_space(which, rule):
        "the space is empty, so nothing was searched: {which} breaks the rule {rule}",
        "open more fields, loosen a `where`, or say `may drop EVENT.PARAMETER`";
    stray_option(option):
        "`{option}` is no option of the space, so the search did not cover it",
        "add it to the options in the `synthesize` block, or take it out here";
    nothing_must_work():
        "no property asks that the system works, so a mapping under which nothing happens counts as valid",
        "add a `possible` property";
    no_safety_property():
        "the model has no safety property, so no attack was looked for",
        "add a `never` or an `always` property";
    nothing_works():
        "the system works under no mapping of the space, which may be why none is attacked",
        "ask why no mapping is valid";
}
