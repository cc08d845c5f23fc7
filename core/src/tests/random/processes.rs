//! Random processes. Each gets the transitions that let the events flow, and some that need not fit.

use super::terms::{Scope, Ty};
use super::{Event, Writer};
use std::{format, string::String, vec, vec::Vec};

/// A process whose transitions are being written.
struct Sketch {
    declarations: String,
    /// Its variables.
    own: Scope,
    /// Each with its parameter, if it has one.
    states: Vec<(String, Option<(String, Ty)>)>,
    bodies: Vec<String>,
}

/// Writes a transition up to its guard, and adds what that binds to the scope.
type Head<'a> = &'a dyn Fn(&mut Writer, &mut Scope) -> String;

impl Writer {
    /// Properties know its variables and states as those of `owner`.
    fn sketch(&mut self, owner: &str, variables: usize, states: usize) -> Sketch {
        use Ty::*;
        let (mut own, mut declarations) = (Scope::default(), String::new());
        for _ in 0..variables {
            let name = self.fresh("v");
            let (public, key) = (format!("{owner}.{name}"), *self.rng.pick(&[Tag, Key]));
            let declared = match self.rng.below(10) {
                0 | 1 => {
                    own.sets.push((name.clone(), key));
                    self.everything.sets.push((public, key));
                    format!(": set of {}", key.name())
                }
                2 | 3 => {
                    let ty = *self.rng.pick(&[MaybeKey, MaybeKey, Flag, MaybePair]);
                    own.maps.push((name.clone(), key, ty));
                    self.everything.maps.push((public, key, ty));
                    format!("[{}]: {}", key.name(), ty.name())
                }
                _ => {
                    let ty = *self
                        .rng
                        .pick(&[MaybeKey, Key, Value, Flag, Tag, MaybePair, Node]);
                    own.values.extend(ty.spread(&name));
                    self.everything.values.extend(ty.spread(&public));
                    format!(": {} = {}", ty.name(), self.constant(ty))
                }
            };
            declarations += &format!("    var {name}{declared}\n");
        }
        let mut state = |number: usize| {
            let (name, ty) = (
                self.fresh("S"),
                *self.rng.pick(&[Key, Key, Value, Tag, Pair]),
            );
            let fact = format!("({owner} at {name})");
            self.everything.facts.extend((number > 0).then_some(fact));
            let parameter = (number > 0 && self.rng.chance(40)).then(|| (self.fresh("p"), ty));
            (name, parameter)
        };
        Sketch {
            declarations,
            own,
            states: (0..states).map(&mut state).collect(),
            bodies: vec![String::new(); states],
        }
    }

    fn update(&mut self, own: &Scope, scope: &Scope) -> Option<String> {
        let mut updates = Vec::new();
        for (name, ty) in own.values.iter().filter(|value| !value.0.contains('.')) {
            updates.push(format!("{name} := {}", self.expression(*ty, scope, 1)));
        }
        for (name, key, ty) in &own.maps {
            let [key, value] = [key, ty].map(|ty| self.expression(*ty, scope, 1));
            updates.push(format!("{name}[{key}] := {value}"));
        }
        for (name, ty) in &own.sets {
            let sign = *self.rng.pick(&["+=", "+=", "-="]);
            updates.push(format!("{name} {sign} {}", self.expression(*ty, scope, 1)));
        }
        (!updates.is_empty()).then(|| self.rng.pick(&updates).clone())
    }

    /// Often the next state, so that the last takes some steps to reach.
    fn target(&mut self, sketch: &Sketch, from: usize, scope: &Scope) -> String {
        let skipped = if self.rng.chance(60) {
            0
        } else {
            self.rng.below(6)
        };
        match &sketch.states[(from + 1 + skipped) % sketch.states.len()] {
            (name, Some((_, ty))) => format!("{name}({})", self.expression(*ty, scope, 1)),
            (name, None) => name.clone(),
        }
    }

    /// Adds a transition to each state with this chance, and at least to one.
    fn add(&mut self, sketch: &mut Sketch, chance: usize, head: Head) {
        let surely = if chance > 50 {
            0
        } else {
            self.rng.below(sketch.states.len())
        };
        for state in 0..sketch.states.len() {
            if state != surely && !self.rng.chance(chance) {
                continue;
            }
            let (mut scope, mut text) = (sketch.own.clone(), String::new());
            if let Some((name, ty)) = &sketch.states[state].1 {
                scope.values.extend(ty.spread(name));
            }
            if self.rng.chance(6) {
                text += &format!("for {} in Key: ", self.bind(Ty::Key, &mut scope));
            }
            let head = head(self, &mut scope);
            text += &head;
            text += &match !head.starts_with("on ") && self.modernly(10) {
                true => self.switched(),
                false => self.guard(&scope, if chance > 50 { 10 } else { 25 }),
            };
            let updates = self.some(0, 60, |this| this.update(&sketch.own, &scope));
            let updates: Vec<String> = updates.into_iter().flatten().take(2).collect();
            if !updates.is_empty() {
                text += &format!(" do {}", updates.join(", "));
            }
            match self.rng.below(10) {
                0..=5 => text += &format!(" -> {}", self.target(sketch, state, &scope)),
                6 if sketch.states.len() > 1 => {
                    let [yes, no] = [(); 2].map(|()| self.target(sketch, state, &scope));
                    text += &format!(" -> if {} then {yes} else {no}", self.condition(&scope, 0));
                }
                _ => {}
            }
            sketch.bodies[state] += &format!("      {text}\n");
        }
    }

    fn switched(&mut self) -> String {
        String::from(*self.rng.pick(&[" if flag", " if not flag"]))
    }

    fn knows(&mut self, chance: usize) -> String {
        let keys = (1..=self.keys).filter(|_| self.rng.chance(chance));
        match keys.map(|key| format!("key{key}")).collect::<Vec<_>>() {
            keys if keys.is_empty() => String::new(),
            keys => format!(" knows {}", keys.join(", ")),
        }
    }

    pub(super) fn design_process(&mut self, node: usize) -> String {
        let (variables, states) = (*self.rng.pick(&[0, 0, 1, 1, 2]), 1 + self.rng.below(3));
        let mut sketch = self.sketch(&format!("N{node}"), variables, states);
        for event in &self.design.clone() {
            let overhears =
                event.results.is_empty() && self.rng.chance(if self.broadcasts { 80 } else { 20 });
            let verbs = [
                ("send", event.sender == node || self.rng.chance(20)),
                ("recv", event.receiver == node || overhears),
            ];
            for (verb, _) in verbs.into_iter().filter(|verb| verb.1) {
                self.add(&mut sketch, 75, &|this, scope| {
                    format!("{verb} {}", event.call(&this.pattern(event, scope, 14)))
                });
            }
        }
        let sends = self.design.iter().any(|event| event.sender == node);
        sketch.text(&format!(
            "process Role{node}{}",
            self.knows(if sends { 70 } else { 25 })
        ))
    }

    /// An event with results has one receiver, so each listens at its own address.
    fn receive(&mut self, event: &Event, scope: &mut Scope, fixed: usize, mapped: usize) -> String {
        let mut fields = self.pattern(event, scope, fixed);
        if !event.results.is_empty() || self.rng.chance(if self.broadcasts { 15 } else { 60 }) {
            fields[0] = "here".into();
        }
        let mapped = if self.rng.chance(mapped) {
            "mapped "
        } else {
            ""
        };
        format!("{mapped}recv {}", event.call(&fields))
    }

    fn send(&mut self, event: &Event, scope: &mut Scope, fixed: usize, mapped: usize) -> String {
        let (fields, is_mapped) = (self.pattern(event, scope, fixed), self.rng.chance(mapped));
        let using =
            match !self.lenders.is_empty() && self.rng.chance(if is_mapped { 5 } else { 60 }) {
                true => format!(" using N{}", self.rng.pick(&self.lenders)),
                false => String::new(),
            };
        let mapped = if is_mapped { "mapped " } else { "" };
        let with = if !is_mapped && self.modernly(30) {
            " with key1"
        } else {
            ""
        };
        format!("{mapped}send {}{using}{with}", event.call(&fields))
    }

    fn overhear(&mut self, event: &Event, own: &Scope) -> String {
        let mut scope = own.clone();
        let request = Event {
            results: Vec::new(),
            ..event.clone()
        };
        let label = request.call(&self.pattern(&request, &mut scope, 20));
        let results = *self.rng.pick(&["()", "(..)"]);
        let only = if self.modernly(40) { " only head" } else { "" };
        let guard = match self.modernly(40) {
            true => self.switched(),
            false => self.guard(&scope, 15),
        };
        let verb = if event.results.is_empty() && results == "(..)" {
            "intercept"
        } else {
            "overhear"
        };
        format!("      {verb} {label} returns {results}{only}{guard}\n")
    }

    pub(super) fn platform_process(&mut self, node: usize) -> String {
        let (variables, states) = (*self.rng.pick(&[0, 0, 1]), *self.rng.pick(&[1, 1, 1, 2]));
        let mut sketch = self.sketch(&format!("N{node}"), variables, states);
        for event in &self.platform.clone() {
            let heads: [(usize, usize, Head); 4] = [
                (97, 90, &|this, scope| this.send(event, scope, 2, 75)),
                (95, 90, &|this, scope| this.receive(event, scope, 2, 40)),
                (35, 20, &|this, scope| this.send(event, scope, 40, 10)),
                (20, 20, &|this, scope| this.receive(event, scope, 40, 30)),
            ];
            for (at_all, each_state, head) in heads {
                if self.rng.chance(at_all) {
                    self.add(&mut sketch, each_state, head);
                }
            }
            if event.results.is_empty() && node == 0 && variables == 1 {
                let fields = Vec::from_iter(event.parameters.iter().map(|_| String::from("_")));
                sketch.bodies[0] += &format!("      intercept {}\n", event.call(&fields));
            }
            if self.rng.chance(15) || self.modernly(20) {
                let (state, line) = (self.rng.below(states), self.overhear(event, &sketch.own));
                sketch.bodies[state] += &line;
            }
        }
        let knows = self.knows(if self.lenders.contains(&node) { 50 } else { 10 });
        sketch.text(&format!("process Host{node}(here: Address){knows}"))
    }

    pub(super) fn observer(&mut self) -> String {
        let (name, others) = (self.fresh("Watch"), self.everything.clone());
        let states = 1 + self.rng.below(2);
        let mut sketch = self.sketch(&name, 1, states);
        for _ in 0..2 {
            self.add(&mut sketch, 50, &|this, scope| {
                scope.facts.extend(others.facts.iter().cloned());
                scope.sets.extend(others.sets.iter().cloned());
                format!("on {}", this.observed(scope))
            });
        }
        sketch.text(&format!("observer {name}"))
    }
}

impl Sketch {
    fn text(&self, heading: &str) -> String {
        let mut text = format!("  {heading} {{\n{}", self.declarations);
        for ((name, parameter), body) in self.states.iter().zip(&self.bodies) {
            let parameter = parameter
                .as_ref()
                .map(|(name, ty)| format!("({name}: {})", ty.name()));
            text += &format!(
                "    state {name}{} {{\n{body}    }}\n",
                parameter.unwrap_or_default()
            );
        }
        text + "  }\n"
    }
}
