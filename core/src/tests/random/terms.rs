//! Random expressions, conditions and patterns, of the right types.

use super::{Event, Writer};
use std::{format, string::String, vec::Vec};

#[derive(Clone, Copy, PartialEq)]
pub enum Ty {
    Tag,
    Key,
    MaybeKey,
    Value,
    Address,
    Flag,
    Node,
    Pair,
    MaybePair,
    Keys,
    Sealed,
}
use Ty::*;

impl Ty {
    pub fn name(self) -> &'static str {
        match self {
            Tag => "Tag",
            Key => "Key",
            MaybeKey => "Key?",
            Value => "Value?",
            Address => "Address",
            Flag => "Bool",
            Node => "Node?",
            Pair => "Pair",
            MaybePair => "Pair?",
            Keys => "[Key?; 2]",
            Sealed => "Sealed",
        }
    }

    /// Whether the two have a value in common.
    pub fn meets(self, other: Ty) -> bool {
        let families = [
            &[Tag, Value][..],
            &[Key, MaybeKey, Value],
            &[Pair, MaybePair],
        ];
        let related = |family: &&[Ty]| family.contains(&self) && family.contains(&other);
        self == other || families.iter().any(related)
    }

    /// A thing of this type, and each of its parts.
    pub fn spread(self, name: &str) -> Vec<(String, Ty)> {
        let parts = match self {
            Pair | MaybePair => &[(".tag", Tag), (".key", Key)][..],
            Keys => &[("[0]", MaybeKey), ("[1]", MaybeKey)],
            _ => &[],
        };
        let all = [("", self)].into_iter().chain(parts.iter().copied());
        all.map(|(path, ty)| (format!("{name}{path}"), ty))
            .collect()
    }
}

#[derive(Clone, Default)]
pub struct Scope {
    pub values: Vec<(String, Ty)>,
    /// With the types of their keys and entries.
    pub maps: Vec<(String, Ty, Ty)>,
    pub sets: Vec<(String, Ty)>,
    /// Conditions such as `N1 at S2`.
    pub facts: Vec<String>,
}

impl Writer {
    pub(super) fn constant(&mut self, ty: Ty) -> String {
        match ty {
            Value if self.modernly(25) => self.constant(Sealed),
            Sealed => format!("seal({}, {})", self.constant(Tag), self.constant(Key)),
            MaybeKey | Value | MaybePair if self.rng.chance(30) => "none".into(),
            Value if self.rng.chance(30) => self.constant(Tag),
            Tag => format!("tag{}", 1 + self.rng.below(2)),
            Key | MaybeKey | Value => format!("key{}", 1 + self.rng.below(self.keys)),
            Address => format!("port{}", 1 + self.rng.below(self.nodes)),
            Flag => format!("{}", self.rng.chance(70)),
            Node => format!("N{}", self.rng.below(self.nodes)),
            Pair | MaybePair => format!("Pair({}, {})", self.constant(Tag), self.constant(Key)),
            Keys => format!("[{}, {}]", self.constant(MaybeKey), self.constant(MaybeKey)),
        }
    }

    /// One of the names that can be of this type; more likely a recent one.
    pub(super) fn name_for(&mut self, ty: Ty, names: &[(String, Ty)]) -> Option<String> {
        let fitting: Vec<_> = names.iter().filter(|name| name.1.meets(ty)).collect();
        let index = [(); 2].map(|()| self.rng.below(fitting.len().max(1)));
        fitting
            .get(index[0].max(index[1]))
            .map(|name| name.0.clone())
    }

    pub(super) fn expression(&mut self, ty: Ty, scope: &Scope, depth: usize) -> String {
        let map = scope.maps.iter().find(|map| map.2.meets(ty));
        let choice = if depth == 0 {
            6 + self.rng.below(14)
        } else {
            self.rng.below(20)
        };
        let inner = |this: &mut Self, ty| this.expression(ty, scope, depth.saturating_sub(1));
        if ty == Value && depth > 0 && self.modernly(25) {
            return format!("seal({}, {})", inner(self, Tag), inner(self, Key));
        }
        match (choice, ty, map) {
            (0, Key | MaybeKey | Value, _) => format!("keyOf({})", inner(self, Tag)),
            (1, Key | MaybeKey | Value, _) => format!("next({})", inner(self, Key)),
            (0..=2, Pair | MaybePair, _) => {
                format!("Pair({}, {})", inner(self, Tag), inner(self, Key))
            }
            (0..=2, Keys, _) => format!("[{}, {}]", inner(self, MaybeKey), inner(self, MaybeKey)),
            (2, ..) => {
                let test = self.condition(scope, 0);
                format!(
                    "(if {test} then {} else {})",
                    inner(self, ty),
                    inner(self, ty)
                )
            }
            (3..=5, _, Some((name, key, _))) => format!("{name}[{}]", inner(self, *key)),
            (..=16, ..) => self
                .name_for(ty, &scope.values)
                .unwrap_or_else(|| self.constant(ty)),
            _ => self.constant(ty),
        }
    }

    pub(super) fn condition(&mut self, scope: &Scope, depth: usize) -> String {
        if depth > 0 && self.rng.chance(40) {
            let mut inner = scope.clone();
            return match *self.rng.pick(&["and", "or", "=>", "not", "some", "all"]) {
                "not" => format!("(not {})", self.condition(scope, depth - 1)),
                word @ ("some" | "all") => {
                    let ty = *self.rng.pick(&[Tag, Key]);
                    let name = self.bind(ty, &mut inner);
                    let body = self.condition(&inner, depth - 1);
                    format!("({word} {name} in {}: {body})", ty.name())
                }
                word => {
                    let [left, right] = [(); 2].map(|()| self.condition(scope, depth - 1));
                    format!("({left} {word} {right})")
                }
            };
        }
        let relation = *self.rng.pick(&["=", "!="]);
        for _ in 0..4 {
            match self.rng.below(10) {
                0..=2 if !scope.facts.is_empty() => return self.rng.pick(&scope.facts).clone(),
                3 | 4 if !scope.sets.is_empty() => {
                    let (set, ty) = self.rng.pick(&scope.sets);
                    let verb = *self.rng.pick(&["in", "not in"]);
                    return format!("({} {verb} {set})", self.expression(*ty, scope, 0));
                }
                5 if !scope.maps.is_empty() => {
                    let (map, key, ty) = self.rng.pick(&scope.maps);
                    let [key, value] = [key, ty].map(|ty| self.expression(*ty, scope, 0));
                    return format!("({map}[{key}] {relation} {value})");
                }
                6.. if !scope.values.is_empty() => {
                    let index = [(); 2].map(|()| self.rng.below(scope.values.len()));
                    let (name, ty) = &scope.values[index[0].max(index[1])];
                    let others = Scope {
                        values: scope
                            .values
                            .iter()
                            .filter(|other| other.0 != *name)
                            .cloned()
                            .collect(),
                        ..scope.clone()
                    };
                    return match (ty, self.rng.below(5)) {
                        (Flag, 0..=2) => name.clone(),
                        (Value, 0) => format!("({name} in Key)"),
                        (MaybeKey, 0) => format!("({name} in {{none, key2}})"),
                        _ => format!(
                            "({name} {relation} {})",
                            self.expression(*ty, &others, depth)
                        ),
                    };
                }
                _ => {}
            }
        }
        let known = if self.modernly(30) { Sealed } else { Key };
        let [node, key] = [Node, known].map(|ty| self.expression(ty, scope, 0));
        format!("({node} knows {key})")
    }

    /// With this chance, ` if CONDITION`.
    pub(super) fn guard(&mut self, scope: &Scope, chance: usize) -> String {
        match self.rng.chance(chance) {
            true => format!(" if {}", self.condition(scope, 1)),
            false => String::new(),
        }
    }

    pub(super) fn bind(&mut self, ty: Ty, scope: &mut Scope) -> String {
        let name = self.fresh("x");
        scope.values.extend(ty.spread(&name));
        name
    }

    /// A text for each field, which is fixed with this chance. A field may use what a later one binds.
    pub(super) fn pattern(
        &mut self,
        event: &Event,
        scope: &mut Scope,
        fixed: usize,
    ) -> Vec<String> {
        let mut field = |(_, ty)| match ty {
            _ if self.rng.chance(fixed) => self.expression(ty, scope, 1),
            Address => "_".into(),
            Value if self.modernly(5) => "Key".into(),
            Value if self.modernly(15) => match self.rng.below(3) {
                0 => format!("seal({}, _)", self.bind(Tag, scope)),
                1 => format!("seal(_, {})", self.bind(Key, scope)),
                _ => format!("seal({}, {})", self.constant(Tag), self.bind(Key, scope)),
            },
            _ if self.rng.chance(20) => "_".into(),
            Pair | MaybePair if self.rng.chance(30) => {
                format!("Pair({}, {})", self.constant(Tag), self.bind(Key, scope))
            }
            _ => self.bind(ty, scope),
        };
        let mut fields: Vec<String> = event.fields().map(&mut field).collect();
        for (text, (_, ty)) in fields.iter_mut().zip(event.fields()) {
            if text == "_" && ty.meets(Key) && self.rng.chance(fixed) {
                *text = format!("next({})", self.expression(Key, scope, 0));
            }
        }
        fields
    }
}
