//! What belongs at a place in a half-typed text. It goes by the words before the place, as the
//! syntax tree leaves out a line that is not whole.

use crate::language::syntax::ast::{Field, Item, ItemKind, TypeName};
use crate::language::syntax::lexer::{Kind, Token};
use crate::report::Layer;
use alloc::vec::Vec;

pub enum Wanted<'a> {
    /// A name that is being declared.
    NewName,
    Libraries,
    Types,
    Mappings,
    Nodes,
    States,
    /// Of either layer, if none is given.
    Processes(Option<Layer>),
    Events(Layer),
    /// The right side of a rule.
    Image,
    /// A value of a type, or else the name of one of the fields.
    Value(Option<&'a TypeName>, Vec<&'a Field>),
    Anything,
}

/// Each is followed by a new name.
const DECLARING: [&str; 15] = [
    "const",
    "type",
    "data",
    "set",
    "record",
    "table",
    "function",
    "event",
    "process",
    "observer",
    "var",
    "state",
    "property",
    "mapping",
    "constraint",
];

pub struct Place<'a, 't> {
    /// The tokens before it, without comments.
    pub before: &'t [Token<'t>],
    /// The declarations of the model, then those of its libraries.
    pub items: &'a [Item],
}

impl<'a, 't> Place<'a, 't> {
    pub fn wanted(&self) -> Wanted<'a> {
        let Some(last) = self.before.len().checked_sub(1) else {
            return Wanted::Anything;
        };
        let open = self.open_brackets();
        let head = self.word(self.line_start(last));
        let begins = self.line_start(last) == last;
        let in_fields = open.last().is_some_and(|at| self.declares_fields(*at));
        let has_types = ["var", "set", "switch", "table", "function"].contains(&head)
            && (self.line_start(last)..last).all(|at| self.word(at) != "=");
        match self.word(last) {
            word if begins && DECLARING.contains(&word) => Wanted::NewName,
            "for" | "all" | "some" => Wanted::NewName,
            "=" | "|" if ["type", "data", "extend", "|"].contains(&head) && !in_fields => {
                Wanted::NewName
            }
            "(" if head == "table" => Wanted::Types,
            "(" | "," if in_fields => Wanted::NewName,
            ":" if in_fields || has_types => Wanted::Types,
            "of" | "[" if head == "var" => Wanted::Types,
            "extend" if begins => Wanted::Types,
            "use" if begins => Wanted::Libraries,
            "extends" => Wanted::Mappings,
            "using" | "from" | "without" => Wanted::Nodes,
            "at" => Wanted::States,
            "deploy" | "=" if head == "deploy" && open.is_empty() => Wanted::Processes(None),
            "on" if head == "deploy" => Wanted::Processes(Some(Layer::Platform)),
            "on" | "sent" | "handed" => Wanted::Events(Layer::Design),
            "send" | "recv" | "overhear" | "intercept" => match self.block() {
                "platform" => Wanted::Events(Layer::Platform),
                _ => Wanted::Events(Layer::Design),
            },
            "->" if self.in_mapping() => Wanted::Image,
            "->" => Wanted::States,
            "." if self.in_mapping() => {
                match self.fields_after(&self.before[self.line_start(last)..last]) {
                    Some(fields) => Wanted::Value(None, fields),
                    None => Wanted::Anything,
                }
            }
            "(" | "[" | "{" | "," | ":" | "=" => self.value().unwrap_or(Wanted::Anything),
            _ => Wanted::Anything,
        }
    }

    pub fn in_mapping(&self) -> bool {
        ["mapping", "synthesize"].contains(&self.block())
    }

    fn word(&self, at: usize) -> &'t str {
        self.before.get(at).map_or("", |token| &token.text)
    }

    fn up_to(&self, end: usize) -> Self {
        Place {
            before: &self.before[..end],
            items: self.items,
        }
    }

    /// Where the line of a token begins, or its block if that begins on the same line.
    fn line_start(&self, at: usize) -> usize {
        let opens_block = |at: usize| {
            self.word(at) == "{" && !["in", "=", "without"].contains(&self.word(at.wrapping_sub(1)))
        };
        let starts = |at: &usize| self.before[*at].starts_line || opens_block(at.wrapping_sub(1));
        let start = (0..=at).rfind(starts).unwrap_or(0);
        start + usize::from(self.word(start) == "open" && start < at)
    }

    /// The outermost first.
    fn open_brackets(&self) -> Vec<usize> {
        let mut open = Vec::new();
        for at in 0..self.before.len() {
            match self.word(at) {
                "(" | "[" | "{" => open.push(at),
                ")" | "]" => drop(open.pop_if(|last| self.word(*last) != "{")),
                "}" => while open.pop().is_some_and(|last| self.word(last) != "{") {},
                _ => {}
            }
        }
        open
    }

    /// The keyword of the outermost block.
    fn block(&self) -> &'t str {
        let outermost = self.open_brackets().first().copied();
        outermost.map_or("", |at| self.word(self.line_start(at)))
    }

    /// Where the name that a `(` belongs to is, and whether it opens the results.
    fn callee(&self, open: usize) -> Option<(usize, bool)> {
        let name = open.checked_sub(1).filter(|_| self.word(open) == "(")?;
        if self.word(name) != "returns" {
            return Some((name, false));
        }
        let parameters = self.up_to(name.checked_sub(1)?).open_brackets().pop()?;
        Some((parameters.checked_sub(1)?, true))
    }

    fn declares_fields(&self, open: usize) -> bool {
        let keyword = self.callee(open).and_then(|(name, _)| name.checked_sub(1));
        keyword.is_some_and(|at| {
            self.line_start(at) == at
                && (DECLARING.contains(&self.word(at)) || self.word(at) == "extend")
        })
    }

    /// The fields of an event, a record, a function, a process or a state.
    fn fields_of(&self, callee: &str, of_results: bool) -> Vec<&'a Field> {
        let (mut own, mut added) = (None, Vec::new());
        for item in self.items {
            let fields = match &item.kind {
                ItemKind::ExtendRecord(name, fields) if name.text == callee => {
                    added.extend(fields);
                    continue;
                }
                ItemKind::Event { name, results, .. } if name.text == callee && of_results => {
                    &results.fields
                }
                ItemKind::Event {
                    name,
                    parameters: fields,
                    ..
                }
                | ItemKind::Record { name, fields, .. }
                    if name.text == callee =>
                {
                    &fields.fields
                }
                ItemKind::Function(function) if function.name.text == callee => {
                    &function.parameters
                }
                ItemKind::Process(process) if process.name.text == callee => &process.parameters,
                ItemKind::Process(process) if self.is_in(item) => {
                    match process
                        .states
                        .iter()
                        .find(|state| state.name.text == callee)
                    {
                        Some(state) => &state.parameters,
                        None => continue,
                    }
                }
                _ => continue,
            };
            own = own.or(Some(fields));
        }
        own.into_iter().flatten().chain(added).collect()
    }

    pub fn is_in(&self, item: &Item) -> bool {
        let last = self.before.last();
        last.is_some_and(|last| item.span.file == 0 && item.span.touches(last.span.start))
    }

    fn value(&self) -> Option<Wanted<'a>> {
        // Brackets that stand for part of a field's value lead back to the field.
        let (mut open, mut end, mut lists) = (self.open_brackets(), self.before.len(), 0);
        while let Some(at) = open.pop_if(|at| match (self.word(*at), at.checked_sub(1)) {
            ("[", Some(before)) => self.before[before].kind == Kind::Symbol,
            ("{", Some(before)) => self.word(before) == "in",
            _ => false,
        }) {
            lists += usize::from(self.word(at) == "[");
            end = at;
        }
        let (mut ty, mut names) = match open.last() {
            Some(at) if self.word(*at) != "{" => self.up_to(end).argument(*at)?,
            _ => (Some(self.up_to(end).assigned()?), Vec::new()),
        };
        for _ in 0..lists {
            ty = Some(element_of(ty?)?);
        }
        names.retain(|_| end == self.before.len());
        Some(Wanted::Value(ty, names))
    }

    /// The type of the argument at hand, and the fields that it could still name.
    fn argument(&self, open: usize) -> Option<(Option<&'a TypeName>, Vec<&'a Field>)> {
        let (callee, of_results) = self.callee(open)?;
        let mut fields = self.fields_of(self.word(callee), of_results);
        if fields.is_empty() {
            return None;
        }
        let (mut starts, mut depth) = (alloc::vec![open + 1], 0_usize);
        for at in open + 1..self.before.len() {
            match self.word(at) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                "," if depth == 0 => starts.push(at + 1),
                _ => {}
            }
        }
        let name_at = |start: usize| (self.word(start + 1) == ":").then(|| self.word(start));
        let own = starts.pop()?;
        if let Some(name) = name_at(own) {
            return Some((Some(&named(&fields, name)?.ty), Vec::new()));
        }
        let in_order = starts
            .iter()
            .take_while(|at| name_at(**at).is_none() && self.word(**at) != "..");
        let given = in_order.count();
        fields.drain(..given.min(fields.len()));
        let ty = fields
            .first()
            .filter(|_| given == starts.len())
            .map(|field| &field.ty);
        if ty.is_none() && starts.iter().any(|at| self.word(*at) == "..") {
            return None;
        }
        fields.retain(|field| {
            own == self.before.len()
                && starts
                    .iter()
                    .all(|at| name_at(*at) != Some(&*field.name.text))
        });
        Some((ty, fields))
    }

    /// The type of the switch, or of the field of an image, that the line sets.
    fn assigned(&self) -> Option<&'a TypeName> {
        let line = &self.before[self.line_start(self.before.len().checked_sub(1)?)..];
        let path = &line[..line.iter().position(|token| token.text == "=")?];
        let switch = match path {
            [name] if self.in_mapping() => name,
            [keyword, name] if keyword.text == "switch" => name,
            _ if self.in_mapping() => return self.type_of(path),
            _ => return None,
        };
        self.items.iter().find_map(|item| match &item.kind {
            ItemKind::Switch(name, ty, _) if name.text == switch.text => ty.as_ref(),
            _ => None,
        })
    }

    /// Of a path such as `forward.redirect.query[1]`.
    fn type_of(&self, path: &[Token]) -> Option<&'a TypeName> {
        // The recursion is as deep as the path is long.
        const LONGEST: usize = 64;
        match path {
            _ if path.len() > LONGEST => None,
            [list @ .., open, _, _] if open.text == "[" => element_of(self.type_of(list)?),
            [record @ .., dot, name] if dot.text == "." => {
                Some(&named(&self.fields_after(record)?, &name.text)?.ty)
            }
            _ => None,
        }
    }

    /// Those that can follow a path and a dot. After an event they are the platform's.
    fn fields_after(&self, path: &[Token]) -> Option<Vec<&'a Field>> {
        if path.len() > 1 {
            return match self.type_of(path)? {
                TypeName::Named { name, .. } => Some(self.fields_of(&name.text, false)),
                TypeName::List(..) => None,
            };
        }
        let mut fields = Vec::new();
        for item in self
            .items
            .iter()
            .filter(|item| item.layer == Some(Layer::Platform))
        {
            if let ItemKind::Event {
                parameters,
                results,
                ..
            } = &item.kind
            {
                fields.extend(parameters.fields.iter().chain(&results.fields));
            }
        }
        Some(fields)
    }
}

fn named<'a>(fields: &[&'a Field], name: &str) -> Option<&'a Field> {
    fields.iter().copied().find(|field| field.name.text == name)
}

fn element_of(ty: &TypeName) -> Option<&TypeName> {
    match ty {
        TypeName::List(element, ..) => Some(element),
        TypeName::Named { .. } => None,
    }
}
