//! Mappings and decisions as text. What is printed as a mapping can be read back as one.

use super::label_text::literal;
use super::*;
use alloc::{format, string::ToString};

/// How a source names the design label's slots.
#[derive(Clone, Copy)]
pub enum Naming<'a> {
    /// `session`
    Bare,
    /// `a.session`, as in the paper's constraints.
    Paper,
    /// `session`, unless that would be read as something else in this space.
    Within(&'a Space),
    /// As the left-hand side that is printed for this rule binds them.
    BoundBy(&'a Rule),
}

impl Event {
    /// The value that `domains` narrow a slot to. A type with one value does not count, as it may grow.
    fn pinned(&self, domains: &[ValueSet], slot: usize) -> Option<Value> {
        domains[slot]
            .single()
            .filter(|_| domains[slot] != self.slots[slot].domain)
    }
}

impl Program {
    /// A field's name as a pattern variable, which must not be read as a value, a set or another field.
    fn variable_name(&self, event: &Event, field: &str) -> String {
        let mut taken: Vec<String> = Vec::new();
        for (_, declared) in event.fields() {
            let mut name = declared.name.clone();
            let is_other_field = |name: &str| {
                name != declared.name && event.fields().any(|(_, other)| other.name == name)
            };
            while [&self.value_names, &self.range_names, &taken]
                .iter()
                .any(|names| names.contains(&name))
                || is_other_field(&name)
            {
                name.push('_');
            }
            if declared.name == field {
                return name;
            }
            taken.push(name);
        }
        field.into()
    }

    /// Whether the event's own name for a slot means that slot in a space's changes and conditions.
    fn is_plainly_named(&self, space: &Space, event: usize, slot: usize) -> bool {
        let mut fields = self.events[event].fields();
        let Some((start, field)) = fields.find(|(start, field)| slot < start + field.ty.width())
        else {
            return false;
        };
        let begins_path = field.ty.values().is_none()
            && (["a", "b"].contains(&&*field.name)
                || self.events.iter().any(|event| event.name == field.name));
        let mut rules = space
            .mapping
            .rules
            .iter()
            .filter(|rule| rule.event == event);
        !begins_path
            && !self.value_names.contains(&field.name)
            && rules.all(|rule| {
                rule.names
                    .iter()
                    .any(|part| part.name == field.name && part.start == start)
            })
    }

    pub fn source_text(
        &self,
        source: &Source,
        design: usize,
        platform: usize,
        naming: Naming,
    ) -> String {
        match source {
            Source::Constant(value) => self.value_name(*value).to_string(),
            Source::Parameter(slot) => {
                let name = &self.events[design].slots[*slot].name;
                let (root, path) = name.split_at(name.find(['.', '[']).unwrap_or(name.len()));
                match naming {
                    Naming::Bare => name.clone(),
                    Naming::Within(space) if self.is_plainly_named(space, design, *slot) => {
                        name.clone()
                    }
                    Naming::Paper | Naming::Within(_) => format!("a.{name}"),
                    Naming::BoundBy(rule) => {
                        match self.events[design].pinned(&rule.domains, *slot) {
                            Some(value) => self.value_name(value).to_string(),
                            None => {
                                format!("{}{path}", self.variable_name(&self.events[design], root))
                            }
                        }
                    }
                }
            }
            Source::Lookup(table, key) => format!(
                "{}({})",
                self.tables[*table].name,
                self.source_text(key, design, platform, naming)
            ),
            Source::Apply(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.source_text(argument, design, platform, naming));
                self.functions[*function].applied_to(&arguments.collect::<Vec<_>>())
            }
            Source::Unopened(_, term) => self.source_text(term, design, platform, naming),
            Source::Echo(slot) => format!("echo {}", self.events[platform].slots[*slot].name),
            Source::Any => "any".into(),
        }
    }

    pub fn filling_text(
        &self,
        ty: &Type,
        sources: &[Source],
        design: usize,
        platform: usize,
        naming: Naming,
    ) -> String {
        let leaves: Vec<String> = sources
            .iter()
            .map(|source| self.source_text(source, design, platform, naming))
            .collect();
        literal(ty, &leaves)
    }

    /// The request and the results of an image, without the fields that have their default.
    fn image_halves(
        &self,
        design: usize,
        image: &Image,
        naming: Naming,
    ) -> (String, Option<String>) {
        let event = &self.events[image.event];
        let arguments = |record: &Record, sources: &[Source]| {
            let mut named = false;
            let written = record.fields.iter().filter_map(|field| {
                let sources = &sources[field.range()];
                named |= field.default.is_some() || field.by_name;
                let is_default = |default: &Vec<Value>| {
                    default
                        .iter()
                        .zip(sources)
                        .all(|(value, source)| *source == Source::by_default(*value))
                };
                let text = self.filling_text(&field.ty, sources, design, image.event, naming);
                let text = if named {
                    format!("{}: {text}", field.name)
                } else {
                    text
                };
                (!field.default.as_ref().is_some_and(is_default)).then_some(text)
            });
            written.collect::<Vec<_>>().join(", ")
        };
        let results = arguments(&event.results, &image.sources[event.result_slots()]);
        let request = format!(
            "{}({})",
            event.name,
            arguments(&event.parameters, &image.sources)
        );
        (
            request,
            (!results.is_empty()).then(|| format!("returns ({results})")),
        )
    }

    pub fn image_text(&self, design: usize, image: Option<&Image>, naming: Naming) -> String {
        match image.map(|image| self.image_halves(design, image, naming)) {
            Some((request, Some(results))) => format!("{request} {results}"),
            Some((request, None)) => request,
            None => "unmapped".into(),
        }
    }

    /// The labels of an event that lie in `domains`, as a pattern.
    pub fn pattern_text(&self, event: usize, domains: &[ValueSet]) -> String {
        let event = &self.events[event];
        let field_text = |(start, field): (usize, &Field)| match event.pinned(domains, start) {
            Some(value) => self.value_name(value).to_string(),
            None => self.variable_name(event, &field.name),
        };
        let fields: Vec<String> = event.fields().map(field_text).collect();
        let (parameters, results) = fields.split_at(event.parameters.fields.len());
        match results {
            [] => format!("{}({})", event.name, parameters.join(", ")),
            _ => format!(
                "{}({}) returns ({})",
                event.name,
                parameters.join(", "),
                results.join(", ")
            ),
        }
    }

    /// Source text for a mapping without choices.
    pub fn mapping_text(&self, mapping: &Mapping, name: &str) -> String {
        const SHORT_LINE: usize = 72;
        let mut text = format!("mapping {name} {{\n");
        for rule in &mapping.rules {
            if let (true, Some(Image { sources, .. })) =
                (self.events[rule.event].is_switch, &rule.images[0])
            {
                let value = self.source_text(&sources[0], rule.event, rule.event, Naming::Bare);
                text += &format!("  {} = {value}\n", self.events[rule.event].name);
                continue;
            }
            let pattern = self.pattern_text(rule.event, &rule.domains);
            let (image, naming) = (rule.images[0].as_ref(), Naming::BoundBy(rule));
            let line = format!(
                "  {pattern} -> {}\n",
                self.image_text(rule.event, image, naming)
            );
            text += &match image
                .filter(|_| line.len() > SHORT_LINE)
                .map(|image| self.image_halves(rule.event, image, naming))
            {
                Some((request, Some(results))) => {
                    format!("  {pattern} ->\n    {request}\n    {results}\n")
                }
                Some((request, None)) => format!("  {pattern} ->\n    {request}\n"),
                None => line,
            };
        }
        match self.dropped(mapping) {
            dropped if dropped.is_empty() => text + "}\n",
            dropped => format!("{text}  may drop {}\n}}\n", dropped.join(", ")),
        }
    }

    /// The parameters that a mapping may drop, and does.
    fn dropped(&self, mapping: &Mapping) -> Vec<String> {
        let mut dropped = Vec::new();
        for rule in &mapping.rules {
            let (event, Some(image)) = (&self.events[rule.event], &rule.images[0]) else {
                continue;
            };
            for parameter in &rule.droppable {
                let name = format!("{}.{}", event.name, event.slots[*parameter].name);
                let mut sources = image.sources.iter().enumerate();
                if !sources
                    .any(|(slot, source)| self.carries(rule, *parameter, image, slot, source))
                    && !dropped.contains(&name)
                {
                    dropped.push(name);
                }
            }
        }
        dropped
    }

    /// `forward`, or `writeBob(secret)` where `domains` narrow the event.
    pub fn case_text(&self, event: usize, domains: &[ValueSet]) -> String {
        let event = &self.events[event];
        let narrowed = domains
            .iter()
            .zip(&event.slots)
            .filter(|(domain, slot)| **domain != slot.domain);
        match self.names_of(narrowed.filter_map(|(domain, _)| domain.single())) {
            values if values.is_empty() => event.name.clone(),
            values => format!("{}({})", event.name, values.join(", ")),
        }
    }

    /// The labels that a decision applies to.
    pub fn decision_domains(&self, space: &Space, decision: usize) -> Vec<ValueSet> {
        let mut domains = space.mapping.rules[space.decisions[decision].rule]
            .domains
            .clone();
        for (slot, value) in space
            .choice(decision)
            .by
            .iter()
            .zip(&space.decisions[decision].case)
        {
            domains[*slot] = ValueSet::only(*value);
        }
        domains
    }

    pub fn decision_name(&self, space: &Space, decision: usize) -> String {
        let event = space.mapping.rules[space.decisions[decision].rule].event;
        let case = self.case_text(event, &self.decision_domains(space, decision));
        match &space.choice(decision).part {
            Some(part) if !self.events[event].is_switch => format!("{case}.{}", part.name),
            _ => case,
        }
    }

    pub fn option_text(
        &self,
        space: &Space,
        decision: usize,
        option: usize,
        naming: Naming,
    ) -> String {
        let (rule, choice) = (
            &space.mapping.rules[space.decisions[decision].rule],
            space.choice(decision),
        );
        let naming = match naming {
            Naming::Bare => Naming::Within(space),
            other => other,
        };
        match (&choice.part, &rule.images[0]) {
            (Some(part), Some(image)) => self.filling_text(
                &part.ty,
                &choice.options[option],
                rule.event,
                image.event,
                naming,
            ),
            _ => self.image_text(rule.event, rule.images[option].as_ref(), naming),
        }
    }
}
