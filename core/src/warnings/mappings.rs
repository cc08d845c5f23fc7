//! Mappings that are misread, or that could pass for secure because of what they leave out.

warnings! {
    unmapped_label(which, event):
        "no rule maps {which}`{event}`, which will travel as in the design",
        "add a rule, or say so with `{event}(…) -> unmapped`";
    unreachable_receiver(node):
        "`{node}` takes a mapped label but is on no platform process, so no attack can reach it",
        "add `deploy {node} on PLATFORM_PROCESS`";
    dropped_parameter(mapping, parameter, event, half):
        "`{mapping}` does not carry `{parameter}` of `{event}`",
        "put it in {half} of the platform label, or name it after `may drop` if a key or a table stands for it; the mapping is checked as written";
    secret_table(table):
        "`{table}` is a table of a public value, so it counts as a secret that no attacker can compute",
        "if it is a hash, declare it as `function {table}(x: TYPE): TYPE`; if it takes a key, make the key a parameter of that function";
    doubted_image(event, message, help):
        "in `{event}`, {message}",
        "{help}";
    unchecked_term(process, term):
        "`{process}` can neither open nor compute `{term}`, so it takes anything there",
        "if it is to check the term or read it, use a key that it has";
    uncheckable_term(process, term):
        "`{process}` can neither open nor compute `{term}`, and yet is taken to check it, so attacks may stay hidden",
        "give it the key; or write `host process` for the process that it is on, as `use network` does, and it takes the term unchecked and can pass it on";
    replaced_line():
        "a later line replaces this one",
        "remove it, or move it below that line";
    ambiguous_label(field):
        "`a` is the design label here, so this is its parameter `{field}`",
        "for the field of the parameter `a`, write `a.a.{field}`";
    ambiguous_field(name):
        "both labels have a field `{name}`; this means the platform's",
        "say which: `a.{name}` or `b.{name}`";
}
