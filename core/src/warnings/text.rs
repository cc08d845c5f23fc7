//! Text that is accepted, and probably does not mean what its author thinks.

warnings! {
    hidden_name(name, library):
        "the library `{library}` has a `{name}` too, which this hides from the model",
        "to use the library's, remove this; otherwise choose another name";
    unusable_field(field):
        "the library cannot treat `{field}` like the other fields of this record, so it does not use it",
        "give it their type, and add a field of this name to each record that has their names";
    double_rest():
        "between two `..` a value has no place of its own, so the first `..` skips nothing",
        "name the value's field, as in `field: value`";
    empty_range(range, outcome):
        "`{range}` has no members, so this {outcome} nothing",
        "give it a member, or remove this";
    /// A name in a pattern that was meant as something else. `why` says what it is, or is not.
    accidental_variable(why, help):
        "{why}, so here it is a variable that matches anything",
        "{help}";
    other_states_parameter(name, state):
        "`{name}` belongs to the state `{state}`, so here it stands for any value",
        "pass it on to this state, or keep it in a `var`; write `_` for any value";
    wider_argument(argument, value, ty):
        "`{argument}` can be `{value}`, which is no `{ty}`, and the formula is worked out for it all the same",
        "add `{argument} in TYPE and` before it, or give the parameter a wider type";
    soft_line_break():
        "this soft line break is read as a space, as the model has errors if it ends the line",
        "replace it with a space or an ordinary line break";
    double_write(place):
        "`{place}` is written twice in one step, and only the last value stays",
        "all updates read the state before the step; remove one, or take two steps";
    public_key():
        "everybody knows this key, so everybody can open the term",
        "name a `data` value, such as `privateKey(to)` from a table";
    terms_left_out(function):
        "`{function}` may be given a term from a variable here, and not all of those fit: a step that would need one is left out",
        "give the variable a type without terms, or ask about fewer runs or values";
    rival_listeners(first, second, event):
        "`{first}` and `{second}` both listen to some `{event}`, so neither can take it unless both do, and attacks stay hidden",
        "if one of them is to take each message, make them runs: `deploy NAME[2] = …`, or `host process` for what they are on, as in `use network`";
    attacker_lacks_value(ty):
        "no attacker has a `{ty}` of her own, so she cannot make one up",
        "declare one more, and let her know it; with `use network`, by `extend EveKnows = NAME`";
    unrevealed_argument(function, parameter):
        "`{function}` does not reveal `{parameter}`, so no real process could read it",
        "compare the term with one that this process computes, or write `_`";
    intercept_with_results(event):
        "`{event}` has results, so its sender cannot go on without an answer",
        "here `intercept` does no more than `overhear`: write that";
    response_not_overheard():
        "this overhears the request, and not the response",
        "add `returns (..)` to learn the response too, or `returns ()` to say that it is not heard";
    cannot_intercept(event):
        "this process reads and forges `{event}`, but cannot stop one: a sender waits until its message is taken",
        "write `intercept` for an attacker who runs the network, or attacks that drop a message stay hidden";
    undeployed_process(process):
        "`{process}` is not deployed, so it neither runs nor is checked",
        "add a `deploy` line for it";
    undeployed_attacker(processes, library, first):
        "no node runs {processes} of `{library}`, so nobody attacks as it would",
        "add `deploy NODE on {first}`";
    unknown_story_field(name, event, choices):
        "`{name}` is no field of `{event}`, so a story cannot tell it",
        "write {choices}";
    no_property():
        "the model has no property, so nothing was checked",
        "say what must hold, as in `property Secrecy: never NODE knows VALUE`";
    sought_implication():
        "this is also met wherever the left of `=>` is false",
        "to look for both sides, join them with `and`; `=>` goes with `always` and `all`";
    unshared_name(name):
        "`{name}` cannot be one value on both sides of `possible`, so each side has its own",
        "its two fields differ in type, or it has too many values; rename one, or put a `for` over a smaller set before the clause";
    ambiguous_member(node, what, joint, name):
        "both processes of `{node}` have a {what} `{name}`; this means the design's",
        "say which: `{node}.design{joint}{name}` or `{node}.platform{joint}{name}`";
}
