//! Small random models, as text, that use every part of the language.
//!
//! It needs nothing from the engine, so the comparison with Spin includes it too.

mod mappings;
mod networks;
mod processes;
mod sampling;
mod sessions;
mod terms;

pub use networks::network;
pub use sampling::{Rng, Tally, seeds};
pub use sessions::sessions;

use std::{format, string::String, vec, vec::Vec};
use terms::{Scope, Ty};

/// The mappings that each model names.
pub const MAPPINGS: [&str; 2] = ["first", "second"];

/// Whether the model of this seed has functions, a switch, `with` and `only`.
pub fn is_modern(seed: u64) -> bool {
    seed % 5 == 1
}

/// A model with named mappings and one clause of each kind, or more.
pub fn model(seed: u64) -> String {
    let mut writer = Writer::new(seed);
    let mut text = writer.system();
    for number in 0..7 {
        text += &format!("property Q{number}: {}\n", writer.clause(number));
    }
    text + &MAPPINGS.map(|name| writer.mapping(name)).concat()
}

/// A model with a `synthesize` block. Each property has a line of its own, so that tests can drop some.
pub fn space(seed: u64) -> String {
    let mut writer = Writer::new(seed);
    let mut text = writer.system();
    for number in 0..16 {
        let clauses = writer.some(1, 10, Writer::clause_on_mappings);
        text += &format!("property Q{number}: {}\n", clauses.join(", "));
    }
    text + &MAPPINGS.map(|name| writer.mapping(name)).concat() + &writer.synthesize()
}

#[derive(Clone)]
struct Event {
    name: String,
    parameters: Vec<Field>,
    results: Vec<Field>,
    /// For a design event: the nodes that it is meant to go between.
    sender: usize,
    receiver: usize,
}

type Field = (&'static str, Ty);

struct Writer {
    rng: Rng,
    nodes: usize,
    keys: usize,
    design: Vec<Event>,
    platform: Vec<Event>,
    /// The nodes that `using` names.
    lenders: Vec<usize>,
    /// Whether events have no results, and many nodes listen to each.
    broadcasts: bool,
    modern: bool,
    /// What properties and observers can read.
    everything: Scope,
    names_made: usize,
}

impl Event {
    fn fields(&self) -> impl Iterator<Item = Field> {
        self.parameters.iter().chain(&self.results).copied()
    }

    /// A label, with a text for each field.
    fn call(&self, fields: &[String]) -> String {
        let (parameters, results) = fields.split_at(self.parameters.len());
        let call = format!("{}({})", self.name, parameters.join(", "));
        match results {
            [] => call,
            _ => format!("{call} returns ({})", results.join(", ")),
        }
    }

    fn declaration(&self) -> String {
        let field = |(name, ty): Field| format!("{name}: {}", ty.name());
        let fields: Vec<String> = self.fields().map(field).collect();
        format!("  event {}\n", self.call(&fields))
    }
}

impl Writer {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        let nodes = *rng.pick(&[2, 2, 3, 3, 3, 3, 4]);
        Writer {
            nodes,
            modern: is_modern(seed),
            // Terms multiply the labels that brute force has to list.
            keys: 2 + usize::from(rng.chance(30) && !is_modern(seed)),
            lenders: (0..*rng.pick(&[0, 0, 1, 2, 2, 3]))
                .map(|_| rng.below(nodes))
                .collect(),
            broadcasts: nodes > 2 && rng.chance(25),
            design: Vec::new(),
            platform: Vec::new(),
            everything: Scope::default(),
            names_made: 0,
            rng,
        }
    }

    /// At least `least` things, and each further one with this chance.
    fn some<T>(&mut self, least: usize, more: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut made = Vec::new();
        while made.len() < least || (made.len() < least + 2 && self.rng.chance(more)) {
            made.push(make(self));
        }
        made
    }

    /// Only a modern model draws a number for this.
    fn modernly(&mut self, percent: usize) -> bool {
        self.modern && self.rng.chance(percent)
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    fn design_event(&mut self) -> Event {
        use Ty::*;
        let kinds = [Key, Key, Key, Key, Key, Tag, Tag, MaybeKey, Pair, MaybePair];
        let count = *self.rng.pick(&[0, 1, 1, 1, 1, 1, 2]);
        let parameters = [
            ("m", *self.rng.pick(&kinds)),
            ("n", *self.rng.pick(&[Key, Tag])),
        ];
        let result = ("r", *self.rng.pick(&kinds[..8]));
        let sender = self.rng.below(self.nodes);
        Event {
            name: self.fresh("say"),
            parameters: parameters[..count].to_vec(),
            results: (!self.broadcasts && self.rng.chance(40))
                .then_some(result)
                .into_iter()
                .collect(),
            sender,
            receiver: (sender + 1 + self.rng.below(self.nodes - 1)) % self.nodes,
        }
    }

    /// It has few enough labels to list them all.
    fn platform_event(&mut self, answered: bool) -> Event {
        use Ty::*;
        let mut parameters = vec![("to", Address), ("head", Value)];
        let mut results = Vec::from_iter(answered.then_some(("reply", Value)));
        match self.rng.below(10) {
            0..=2 => parameters.push(("body", Value)),
            3 | 4 => parameters.push(("pair", MaybePair)),
            5 => parameters.push(("keys", Keys)),
            6 => parameters.push(("body", MaybeKey)),
            7 if answered => results.push(("note", *self.rng.pick(&[MaybePair, Value]))),
            _ => {}
        }
        Event {
            name: self.fresh("wire"),
            parameters,
            results,
            sender: 0,
            receiver: 0,
        }
    }

    /// Everything but properties and mappings.
    fn system(&mut self) -> String {
        self.design = self.some(2, 25, Self::design_event);
        let answered = self.design.iter().any(|event| !event.results.is_empty());
        let answered = !self.broadcasts && self.rng.chance(if answered { 95 } else { 30 });
        self.platform = vec![self.platform_event(answered)];
        if self.rng.chance(35) {
            let answered = self.rng.chance(25);
            let second = self.platform_event(answered);
            self.platform.push(second);
        }
        let [left, right, next] = [(); 3].map(|()| self.constant(Ty::Key));
        // Unused values push the others across the engine's byte and word boundaries.
        let (spares, fillers) = (
            *self.rng.pick(&[1, 1, 4, 12, 28, 56]),
            *self.rng.pick(&[1, 1, 55, 120]),
        );
        let mut text = format!(
            "platform {{ data Spare = spare[{spares}]  type Filler = filler[{fillers}] }}\n\
             type Tag = tag1 | tag2\ndata Key = key[{}]\n\
             table keyOf(Tag): Key = {{tag1: {left}, tag2: {right}}}\n\
             table next(Key): Key? = {{key1: {next}, key2: key1}}\n\
             record Pair(tag: Tag, key: Key)\n",
            self.keys
        );
        if self.modern {
            let reveals = [
                "",
                "reveals k",
                "reveals k to keyOf(t)",
                "reveals k to next(k)",
                "reveals k, t to key1",
            ];
            text += &format!(
                "function seal(t: Tag, k: Key): Sealed {}\nswitch flag: Bool = {}\n",
                self.rng.pick(&reveals),
                self.constant(Ty::Flag)
            );
        }
        let [mut design, mut platform] = [&self.design, &self.platform]
            .map(|events| events.iter().map(Event::declaration).collect::<String>());
        let mut deployments = String::new();
        for node in 0..self.nodes {
            let (missing, mut parts) = (self.rng.below(12), Vec::new());
            if missing != 0 {
                design += &self.design_process(node);
                parts.push(format!("Role{node}"));
            }
            if missing != 1 {
                platform += &self.platform_process(node);
                parts.push(format!("Host{node}(port{})", node + 1));
            }
            deployments += &format!("deploy N{node} = {}\n", parts.join(" on "));
        }
        text += &format!("design {{\n{design}}}\n");
        text += &format!(
            "platform {{\n  type Address = port[{}]\n{platform}}}\n",
            self.nodes
        );
        text + &deployments + &self.some(0, 35, Self::observer).concat()
    }

    /// `[sent|handed] LABEL [from NODE]`, whose variables join the scope.
    fn observed(&mut self, scope: &mut Scope) -> String {
        let on_design = self.rng.chance(75);
        let (events, routes) = match on_design {
            true => (&self.design, &["", "", "sent ", "handed "][..]),
            false => (&self.platform, &["", "sent "][..]),
        };
        let (event, route) = (self.rng.pick(events).clone(), *self.rng.pick(routes));
        let fields = self.pattern(&event, scope, 25);
        let from = match self.rng.below(8) {
            0 => format!(" from {}", self.constant(Ty::Node)),
            1 => format!(" from {}", self.bind(Ty::Node, scope)),
            _ => String::new(),
        };
        format!("{route}{}{from}", event.call(&fields))
    }

    fn goal(&mut self) -> String {
        let mut scope = self.everything.clone();
        match self.rng.below(10) {
            0 | 1 => self.condition(&scope, 1),
            // Several facts at once take several events to bring about.
            2..=4 if !scope.facts.is_empty() => {
                let fact = self.rng.pick(&scope.facts).clone();
                format!(
                    "{fact} and {}",
                    self.some(1, 30, |this| this.condition(&scope, 0))
                        .join(" and ")
                )
            }
            _ => self.observed(&mut scope) + &self.guard(&scope, 40),
        }
    }

    fn clause(&mut self, kind: usize) -> String {
        let mut scope = self.everything.clone();
        match kind {
            0 | 1 => format!("never {}", self.goal()),
            2 => format!("always {}", self.condition(&scope, 2)),
            3 => {
                let event = self.rng.pick(&self.design).clone();
                let label = event.call(&self.pattern(&event, &mut scope, 10));
                format!("always {label} => {}", self.condition(&scope, 1))
            }
            4 | 5 => format!("possible {}", self.goal_without(30)),
            _ => format!(
                "after {} possible {}",
                self.goal_without(15),
                self.goal_without(30)
            ),
        }
    }

    /// A goal that leaves nodes out with this chance.
    fn goal_without(&mut self, chance: usize) -> String {
        let goal = self.goal();
        if !self.rng.chance(chance) {
            return goal;
        }
        let nodes = self.some(1, 15, |this| this.constant(Ty::Node));
        format!("{goal} without {{{}}}", nodes.join(", "))
    }

    /// Mostly a clause whose verdict tends to depend on the mapping.
    fn clause_on_mappings(&mut self) -> String {
        let event = self.rng.pick(&self.design).clone();
        let label = event.call(&self.pattern(&event, &mut Scope::default(), 40));
        match self.rng.below(10) {
            0 | 1 => format!("possible {label}"),
            2 => format!("possible {label} without {}", self.constant(Ty::Node)),
            3 => format!("never {label}"),
            4 => format!("never handed {label}"),
            5 => {
                let key = self.constant(Ty::Key);
                format!("never N{} knows {key}", event.receiver)
            }
            6 => self.clause(6),
            _ => {
                let kind = self.rng.below(7);
                self.clause(kind)
            }
        }
    }
}
