//! The words of the language, with what each means.

/// Words that have a meaning inside expressions, so that nothing may be named after them.
pub const RESERVED: &[&str] = &[
    "and", "or", "not", "in", "if", "then", "else", "all", "some", "knows", "at", "any", "echo",
    "unmapped", "returns", "do", "using", "implies", "possible", "sent", "handed", "_",
];

/// Every other keyword is one only where the grammar expects it.
pub const MEANINGS: &[(&str, &str)] = &[
    (
        "language",
        "The version of the language that the model is written in.",
    ),
    ("use", "Brings in a library, such as a platform."),
    ("const", "Names a number, for sizing types and lists."),
    ("type", "A finite set of values that everybody knows."),
    (
        "data",
        "A finite set of values that cannot be guessed: a node sends only those that it knows.",
    ),
    (
        "open",
        "Lets other files add to this type, set or record with `extend`.",
    ),
    (
        "extend",
        "Adds values to an open type or set, or fields to an open record.",
    ),
    ("record", "A group of named fields."),
    ("table", "A constant function from one type to another."),
    (
        "order",
        "`in order` pairs a table's keys and values as they were declared.",
    ),
    (
        "set",
        "A constant set of values; `set of T` is the type of a variable that holds one.",
    ),
    (
        "of",
        "`set of T` is the type of a variable that holds a set.",
    ),
    (
        "function",
        "A hash, signature or encryption: whoever knows the arguments can compute it, and nobody can invert it. With `=`, a formula.",
    ),
    (
        "reveals",
        "The arguments that whoever holds a value of this function can read.",
    ),
    (
        "to",
        "`reveals m to KEY`: only to a holder who knows that key.",
    ),
    (
        "switch",
        "A setting that processes read. The model, a mapping or the synthesizer decides it.",
    ),
    (
        "power",
        "Marks a switch as something that the attacker can do. A valid mapping is also tried with it on.",
    ),
    (
        "with",
        "The sender also puts this value in the fields where the mapping puts it, as a user types a password.",
    ),
    (
        "only",
        "`overhear … only FIELD`: the other fields are not heard.",
    ),
    (
        "fills",
        "`mapped send … fills FIELD`: the platform process fills this field, whatever the design process meant to put there.",
    ),
    (
        "instead",
        "`recv … instead`: it can take the image of a design label in place of those who listen to it.",
    ),
    (
        "doubt",
        "`doubt LABEL told \"TEXT\"`: a platform's warning about the mappings that have such an image.",
    ),
    ("design", "The system as it is drawn on paper."),
    ("platform", "What the design is built from."),
    ("event", "Declares a kind of label, with its parameters."),
    (
        "returns",
        "The results of an event. Its receiver chooses them, in the same step.",
    ),
    (
        "shown",
        "How a label, record, field or value is written in traces, or a transition in its machine.",
    ),
    ("process", "A state machine that sends and receives labels."),
    (
        "observer",
        "A state machine that sees every event and blocks none. Only properties read it.",
    ),
    (
        "knows",
        "What a process knows at the start, or in a condition whether a node knows a value now.",
    ),
    (
        "fresh",
        "`fresh n: Nonce`: each node that runs this process has a new value of its own.",
    ),
    (
        "host",
        "`host process`: each node on it is a run. One run takes a message, and checks only what it can.",
    ),
    ("var", "A variable of a process: a value, a map or a set."),
    (
        "state",
        "A state of a process. The first is where it starts.",
    ),
    ("send", "A transition that starts an event."),
    (
        "recv",
        "A transition that accepts an event which another node sends.",
    ),
    (
        "intercept",
        "Like `overhear`, but the message may also be lost: its sender goes on, and no receiver takes it.",
    ),
    (
        "overhear",
        "A platform process learns each request that matches, answered or not. It never blocks and never answers.",
    ),
    (
        "without",
        "`possible G without Eve`: by a run in which Eve neither sends nor lends what she knows.",
    ),
    (
        "on",
        "In an observer, a transition that sees an event. In `deploy`, the platform process.",
    ),
    (
        "mapped",
        "This platform transition happens only together with a design label.",
    ),
    (
        "using",
        "The fields left free come from what the named node knows.",
    ),
    (
        "for",
        "Repeats a transition or a clause for each value of a type.",
    ),
    (
        "do",
        "Updates variables. All the right-hand sides read the old state.",
    ),
    (
        "deploy",
        "Makes a node: a design process on a platform process, or either alone.",
    ),
    (
        "property",
        "What must hold of the design and of every implementation.",
    ),
    (
        "never",
        "Safety: no run has this event or reaches this state.",
    ),
    (
        "always",
        "Safety: this holds in every state, or of every such event.",
    ),
    ("possible", "Some run has this event or reaches this state."),
    (
        "after",
        "`after E possible F`: right after E, some run can still get to F.",
    ),
    ("from", "The node that sends the event."),
    (
        "sent",
        "Only a label that its node sent, not one that a platform process handed over.",
    ),
    (
        "handed",
        "Only a design label that a platform process handed over.",
    ),
    (
        "mapping",
        "Says which platform label each design label becomes.",
    ),
    (
        "extends",
        "Starts from another mapping, and lists only the changes.",
    ),
    (
        "synthesize",
        "A mapping with open decisions: the space that the synthesizer searches.",
    ),
    ("where", "Narrows the space of mappings."),
    (
        "prefer",
        "Ranks the valid mappings. Earlier lines outweigh later ones; the comment above is the reason. Outside `synthesize`: `prefer [no] VALUE in RECORD.FIELD`.",
    ),
    (
        "may",
        "`may drop EVENT.PARAMETER`: a mapping need not carry this parameter.",
    ),
    (
        "drop",
        "`may drop EVENT.PARAMETER`: a mapping need not carry this parameter.",
    ),
    ("told", "How a trace tells this transition in words."),
    (
        "constraint",
        "A set of mappings of the space, to be checked as a whole.",
    ),
    ("by", "`? by m` is one decision for each value of `m`."),
    (
        "any",
        "Decided at run time: the sender puts in what it likes, and the receiver does not check.",
    ),
    ("echo", "A field that repeats another field of the label."),
    (
        "unmapped",
        "The design label has no platform label, and travels as in the design.",
    ),
    (
        "none",
        "Nothing: the value of an optional field that is left empty.",
    ),
    ("true", "A value of the type `Bool`."),
    ("false", "A value of the type `Bool`."),
    (
        "if",
        "Guards a transition or an event; with `then` and `else` it chooses between two things.",
    ),
    ("then", "Part of `if … then … else …`."),
    ("else", "Part of `if … then … else …`."),
    ("and", "Both hold."),
    ("or", "At least one holds."),
    ("not", "It does not hold."),
    ("implies", "The same as `=>`."),
    ("in", "Membership of a set or type; after `?`, the options."),
    (
        "at",
        "Whether a process is in a state: `Eve at SecretLearned`.",
    ),
    ("all", "`all x in T: …` holds for every value of the type."),
    (
        "some",
        "`some x in T: …` holds for at least one value of the type.",
    ),
];

pub fn meaning(word: &str) -> Option<&'static str> {
    MEANINGS
        .iter()
        .find(|entry| entry.0 == word)
        .map(|entry| entry.1)
}
